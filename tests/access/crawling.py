"""Follows the links that a visitor sees, one of each shape."""

from html.parser import HTMLParser
from urllib.parse import parse_qsl, urldefrag, urljoin, urlsplit

from django.urls import Resolver404, resolve

NOT_PROSE = {"script", "style", "code", "pre", "textarea", "kbd"}
SPOKEN_ATTRIBUTES = {"title", "alt", "aria-label", "placeholder", "data-confirm"}
# These parameters choose what is shown; the others only choose of what.
SHAPING = {"format", "work"}
ONE_PAGE_OF_MANY_KINDS = {"reliability:analysis", "reliability:analysis-new", "intake:start"}


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.links, self.texts, self.tags, self.attributes, self._silent = [], [], set(), set(), None
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attrs)
        self.links += [value for name, value in attrs if tag == "a" and name == "href"]
        self.texts += [value for name, value in attrs if name in SPOKEN_ATTRIBUTES and value]
        if tag in NOT_PROSE:
            self._silent = tag

    def handle_endtag(self, tag):
        if tag == self._silent:
            self._silent = None

    def handle_data(self, data):
        if data.strip() and not self._silent:
            self.texts.append(data.strip())


def shape_of(url):
    parts = urlsplit(url)
    try:
        match = resolve(parts.path)
    except Resolver404:
        return url
    given = [*match.kwargs.items(), *parse_qsl(parts.query)]
    page = parts.path if match.view_name in ONE_PAGE_OF_MANY_KINDS else match.view_name
    return page, frozenset((name, value) for name, value in given if name in SHAPING)


def crawl(visitor, language, downloads=False):
    """Yield (url, response, page); `page` is None for anything but HTML."""
    waiting, seen = ["/"], set()
    while waiting:
        url = waiting.pop(0)
        if shape_of(url) in seen or url.startswith("/api/") or ("format=" in url and not downloads):
            continue
        seen.add(shape_of(url))
        response = visitor.ask("get", url, language)
        is_html = response.status_code == 200 and response["Content-Type"].startswith("text/html")
        page = Page(response.body.decode()) if is_html else None
        yield url, response, page
        onward = page.links if page else [response["Location"]] if response.has_header("Location") else []
        waiting += [urldefrag(urljoin(url, link)).url for link in onward]
