// The printed form. pdf.py supplies every word and width; the margins here must agree with its UPRIGHT and TURNED.
#let data = json(bytes(sys.inputs.document))
#let words = data.words
#let grey = luma(85)
#let tone(name) = rgb(data.tones.at(name))
#let small(body) = text(size: 8.5pt, fill: grey, body)

#set document(title: data.forms.first().title)
#set text(font: "Libertinus Serif", size: 10.5pt, lang: data.language, number-type: "lining")
#set par(leading: 0.52em, spacing: 0.8em)
#set list(indent: 2pt, marker: [–])
#set enum(indent: 0pt, spacing: 0.65em)
#show heading.where(level: 1): it => align(center, block(above: 14pt, below: 8pt, text(size: 15pt, it.body)))
#show heading.where(level: 2): it => block(above: 15pt, below: 8pt, sticky: true, text(size: 11.5pt, it.body))

#let blank(label) = stack(spacing: 2.5pt, line(length: 100%, stroke: 0.45pt), align(center, text(7pt, grey, label)))

#let letterhead(form) = {
  grid(
    columns: (1fr, 62mm),
    column-gutter: 10mm,
    {
      text(size: 12pt, weight: "bold", form.plant)
      if form.code != "" { parbreak(); form.code }
      if form.origin != "" { parbreak(); box(stroke: 0.5pt + grey, inset: 4pt, small(form.origin)) }
    },
    {
      text(weight: "bold", tracking: 0.6pt, words.approved)
      linebreak()
      form.approver
      v(9pt)
      grid(columns: (2fr, 3fr), column-gutter: 3mm, blank(words.signature), blank(words.name))
      words.date
    },
  )
  heading(level: 1, form.title)
  align(center, (form.subtitle, form.period).filter(line => line != "").join(linebreak()))
  v(4pt)
}

#let finding(item) = block(
  width: 100%, spacing: 7pt, inset: (left: 8pt, y: 2.5pt), stroke: (left: 2pt + tone(item.tone)),
  {
    if item.label != "" { text(size: 8pt, weight: "bold", tracking: 0.3pt, upper(item.label)); h(5pt) }
    item.text
    if item.detail != "" { linebreak(); text(size: 9.5pt, fill: grey, item.detail) }
  },
)

#let figures(items) = {
  let across = calc.ceil(items.len() / calc.ceil(items.len() / 5))
  block(above: 11pt, below: 11pt, breakable: false, grid(
    columns: (1fr,) * across, inset: 6pt, stroke: 0.4pt + luma(170),
    ..items.map(item => {
      set par(spacing: 0.55em, leading: 0.4em)
      small(item.label)
      parbreak()
      text(size: if item.value.clusters().len() > 12 { 10.5pt } else { 14pt }, weight: "bold", item.value)
      [ #item.unit]
      if item.note != "" { parbreak(); small(item.note) }
    }),
  ))
}

#let cell(item, total: false) = table.cell(
  align: horizon + if item.numeric { right } else { left },
  fill: if item.tone in ("bad", "warn", "good") { tone(item.tone).lighten(86%) } else if total { luma(246) },
  breakable: item.text.len() > 1200,
  text(weight: if total or item.strong or item.tone == "bad" { "bold" } else { "regular" }, item.text),
)

#let ruled(item) = {
  // Asks for room and gives it back, so that a long table never starts with one row at the foot of a page.
  if item.rows.len() > 10 { block(breakable: false, height: 110pt, above: 0pt, below: 0pt); v(-110pt) }
  block(above: 13pt, below: 5pt, sticky: true, text(size: 10pt, item.title))
  set text(size: 9pt, number-width: "tabular", hyphenate: true)
  set par(leading: 0.4em)
  block(above: 0pt, below: 6pt, breakable: item.rows.len() > 10 or item.rows.flatten().any(c => c.text.len() > 120), table(
    columns: item.widths.map(width => width * 1fr),
    inset: (x: 4pt, y: 4pt),
    stroke: 0.4pt + luma(70),
    table.header(..item.heads.map(head => table.cell(
      colspan: head.columns, rowspan: head.rows, align: center + horizon, fill: luma(238),
      text(size: 8.5pt, weight: "semibold", head.text),
    ))),
    ..item.rows.flatten().map(cell),
    ..item.totals.flatten().map(cell.with(total: true)),
  ))
  if item.note != "" { block(above: 0pt, small(item.note)) }
}

#let part(item) = {
  if item.type == "heading" { heading(level: 2, item.text) }
  else if item.type == "paragraph" { par(item.text) }
  else if item.type == "finding" { finding(item) }
  else if item.type == "table" { ruled(item) }
  else if item.type == "bullets" {
    if item.title != "" { block(above: 11pt, sticky: true, strong(item.title)) }
    list(..item.items)
  } else if item.type == "chart" {
    block(above: 12pt, below: 12pt, breakable: false, width: 100%, {
      image(bytes(item.svg), format: "svg", width: 100%, alt: item.title)
      align(center, block(above: 4pt, text(size: 10pt, item.title)))
      if item.note != "" { align(center, block(above: 5pt, small(item.note))) }
    })
  }
}

#let footer(form) = context grid(
  columns: (1fr, auto), column-gutter: 8mm,
  text(7.5pt, grey, (form.plant, form.title, form.period).filter(line => line != "").join(" · ")),
  text(7.5pt, grey, words.page.replace("{page}", str(here().page())).replace("{pages}", str(counter(page).final().first()))),
)

// Several forms in one file are listed after the first, which sums them up.
#let contents = context {
  heading(level: 2, outlined: false, words.contents)
  set text(size: 9.5pt)
  for (title, form) in query(heading.where(level: 1)).zip(data.forms).slice(1) {
    let name = (form.title, form.subtitle).filter(line => line != "").join(". ")
    block(spacing: 0.65em, link(title.location())[#name #box(width: 1fr, repeat(gap: 2pt)[.]) #title.location().page()])
  }
}

#for (number, form) in data.forms.enumerate() {
  page(paper: "a4", flipped: form.turned, margin: (left: 20mm, right: 15mm, top: 15mm, bottom: 20mm), footer: footer(form), {
    letterhead(form)
    form.findings.map(finding).join()
    if form.figures.len() > 0 { figures(form.figures) }
    form.body.map(part).join()
    if form.notes.len() > 0 {
      block(above: 12pt, below: 6pt, sticky: true, text(size: 9pt, weight: "bold", words.notes))
      text(size: 9pt, enum(..form.notes))
    }
    if form.conclusion.len() > 0 {
      block(above: 15pt, sticky: true, text(weight: "bold", tracking: 0.6pt, words.conclusion))
      // Sticky, so that the signatures never stand alone on a page.
      for (index, line) in form.conclusion.enumerate(start: 1) {
        block(spacing: 0.7em, sticky: index == form.conclusion.len() or form.conclusion.len() <= 4, if form.conclusion.len() > 1 { enum(start: index, line) } else { line })
      }
    }
    block(above: 20pt, breakable: false, {
      grid(
        columns: (1fr, 38mm, 52mm), column-gutter: 5mm, row-gutter: 10pt,
        ..form.signatures.map(title => (title, pad(top: 8pt, blank(words.signature)), pad(top: 8pt, blank(words.name)))).flatten(),
      )
      if form.stamp != "" { block(above: 10pt, text(7.5pt, grey, form.stamp)) }
    })
    if number == 0 and data.forms.len() > 2 { contents }
  })
}
