# From the top of the checkout, once ./wayside has built the jars:
#
#   docker build -f docker/Dockerfile -t wayside .
#
# With --target portable nothing is run while building, so any machine can build for any architecture.

# It needs Java 17 or later, bash, sed and coreutils.
ARG BASE=eclipse-temurin:17-jre

FROM ${BASE} AS empty
WORKDIR /empty

FROM ${BASE} AS portable
COPY cli/target/lib /opt/wayside/lib
COPY cli/target/wayside.jar /opt/wayside/
COPY packaging/wayside packaging/jvm.sh packaging/archive-classes docker/healthy /opt/wayside/bin/
# A new volume that is mounted here gets this owner.
COPY --from=empty --chown=65532:65532 /empty /data

USER 65532:65532
WORKDIR /data
ENV PATH=/opt/wayside/bin:$PATH WAYSIDE_LISTEN=0.0.0.0
EXPOSE 3128 3129 3130
HEALTHCHECK --interval=5s --timeout=5s --start-period=2m --retries=6 CMD ["healthy"]
ENTRYPOINT ["wayside"]
CMD ["node"]

FROM portable
USER 0
RUN ["archive-classes"]
USER 65532:65532
