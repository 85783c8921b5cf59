# From the repository's root: docker build -f deploy/image/Dockerfile --target api -t maquette-api .
# The other target is "worker".

FROM debian:trixie-slim AS build
RUN apt-get update \
 && apt-get install -y --no-install-recommends openjdk-25-jdk-headless maven nodejs npm \
 && rm -rf /var/lib/apt/lists/*
WORKDIR /source
COPY . .
RUN bin/maquette --version

FROM debian:trixie-slim AS base
RUN apt-get update \
 && apt-get install -y --no-install-recommends openjdk-25-jre-headless curl passwd tini \
 && rm -rf /var/lib/apt/lists/* \
 && groupadd --gid 10001 maquette \
 && useradd --uid 10001 --gid 10001 --home-dir /tmp --no-create-home --no-log-init maquette \
 && install -d -o 10001 -g 10001 /var/lib/maquette /var/cache/maquette
COPY --from=build /source/launcher/target/maquette /opt/maquette
ENV PATH=/opt/maquette/bin:/usr/local/bin:/usr/bin:/usr/sbin \
    LANG=C.UTF-8 \
    MAQUETTE_CACHE_DIR=/var/cache/maquette
USER 10001:10001
RUN maquette cache-classes
ENV MAQUETTE_DATA_DIR=/var/lib/maquette \
    MAQUETTE_HOST=0.0.0.0 \
    MAQUETTE_METRICS_HOST=0.0.0.0 \
    MAQUETTE_METRICS_PORT=9464 \
    MAQUETTE_LOG_FORMAT=json
HEALTHCHECK --interval=5s --timeout=3s --start-period=5m CMD curl -fsS --noproxy '*' "http://127.0.0.1:$MAQUETTE_METRICS_PORT/ready"
# tini collects what a killed engine leaves behind.
ENTRYPOINT ["tini", "--", "maquette"]

FROM base AS worker
USER root
RUN apt-get update \
 && apt-get install -y --no-install-recommends libegl1 libegl-mesa0 libgl1 libopengl0 libgl1-mesa-dri bubblewrap ffmpeg \
 && rm -rf /var/lib/apt/lists/*
# NVIDIA's container toolkit mounts its EGL library when a GPU is given. Without one this entry is passed over.
COPY deploy/image/10_nvidia.json /usr/share/glvnd/egl_vendor.d/
# The engines need most of the container's memory.
ENV NVIDIA_DRIVER_CAPABILITIES=graphics,utility \
    MAQUETTE_JAVA_OPTS="-Xmx512m -XX:+ExitOnOutOfMemoryError"
USER 10001:10001
EXPOSE 9464
CMD ["worker"]

FROM base AS api
USER root
RUN apt-get update \
 && apt-get install -y --no-install-recommends espeak-ng \
 && rm -rf /var/lib/apt/lists/*
ENV MAQUETTE_JAVA_OPTS="-XX:MaxRAMPercentage=50 -XX:+ExitOnOutOfMemoryError"
USER 10001:10001
EXPOSE 8080 9464
CMD ["api"]
