# Prometheus rules. The queue's gauges are the whole instance's, and every process reports them.
groups:
  - name: maquette
    rules:
      - alert: MaquetteDatabaseAway
        expr: maquette_database_up == 0
        for: 2m
        annotations:
          summary: "{{ $labels.instance }} cannot reach Postgres. Run maquette doctor there."
      - alert: MaquetteRequestsFail
        expr: sum(rate(maquette_http_requests_total{status=~"5.."}[5m])) / sum(rate(maquette_http_requests_total[5m])) > 0.02
        for: 5m
        annotations:
          summary: Over 2% of requests fail. Read the API's log for errors.
      - alert: MaquetteStillsWait
        expr: max(maquette_queue_oldest_wait_seconds{lane="still"}) > 30
        for: 5m
        annotations:
          summary: Pictures wait for over 30 s. Check that workers run, or add some.
      - alert: MaquetteJobsFail
        expr: sum(rate(maquette_job_attempts_total{outcome="error"}[10m])) / sum(rate(maquette_job_attempts_total[10m])) > 0.05
        for: 10m
        annotations:
          summary: Over 5% of attempts end in a crash or an outage. Read the workers' logs.
      - alert: MaquettePoolExhausted
        expr: hikaricp_connections_pending{pool="maquette"} > 0
        for: 5m
        annotations:
          summary: "Requests of {{ $labels.instance }} wait for connections. Look for slow queries, or raise MAQUETTE_DATABASE_POOL_SIZE."
