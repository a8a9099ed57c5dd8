# From the project's root: docker build -f deploy/Dockerfile -t huancheng .
FROM python:3.11-slim

# Fonts for the names on maps; libexpat for OpenStreetMap extracts.
RUN apt-get update \
    && apt-get install -y --no-install-recommends fonts-dejavu-core fonts-noto-cjk libexpat1 \
    && rm -rf /var/lib/apt/lists/*

WORKDIR /source
COPY pyproject.toml constraints.txt README.md LICENSE ./
COPY routing routing
COPY networks networks
COPY bot bot
RUN pip install --no-cache-dir -c constraints.txt . \
    && useradd --system --home-dir /data huancheng \
    && install -d -o huancheng /data

USER huancheng
WORKDIR /data
VOLUME /data
ENV HUANCHENG_DATA_DIR=/data \
    HUANCHENG_CACHE_DIR=/data/cache \
    NUMBA_CACHE_DIR=/data/cache/numba \
    HUANCHENG_HOST=0.0.0.0 \
    HUANCHENG_PORT=8080
EXPOSE 8080
HEALTHCHECK --start-period=5m \
    CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8080/healthz')"]
ENTRYPOINT ["huancheng"]
CMD ["serve"]
