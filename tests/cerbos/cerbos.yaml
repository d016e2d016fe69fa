# start.sh can set other ports.
server:
  httpListenAddr: 127.0.0.1:3592
  grpcListenAddr: 127.0.0.1:3593
  apiExplorerEnabled: false
  metricsEnabled: false
storage:
  driver: disk
  disk:
    directory: policies
telemetry:
  disabled: true
engine:
  strictEvaluation: true
