FROM python:3.13-slim AS build
COPY requirements.lock /source/
RUN python -m venv /opt/zveno && /opt/zveno/bin/pip install --no-cache-dir -r /source/requirements.lock
COPY . /source
RUN /opt/zveno/bin/pip install --no-cache-dir --no-deps /source

FROM python:3.13-slim
RUN useradd --uid 10001 --create-home zveno && install -d -o zveno -g zveno -m 700 /data
COPY --from=build /opt/zveno /opt/zveno
ENV PATH=/opt/zveno/bin:$PATH ZVENO_HOME=/data
USER 10001
VOLUME /data
EXPOSE 8000
CMD ["zveno", "serve", "--host", "0.0.0.0", "--port", "8000"]
