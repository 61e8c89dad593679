rule_files: [alerts.yml]

tests:
  - interval: 1m
    input_series:
      - {series: priori_database_up, values: 1 1 0 0 0 1}
      - {series: 'priori_queue_depth{queue="quick"}', values: 0 3x10}
      - {series: 'priori_jobs_running{queue="quick"}', values: 0x8 1 1}
    alert_rule_test:
      - {eval_time: 1m, alertname: PrioriDatabaseUnavailable}
      - eval_time: 4m
        alertname: PrioriDatabaseUnavailable
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: The database is unreachable or takes no writes. Check it and its disk.}
      - eval_time: 8m
        alertname: PrioriQuickQueueStuck
        exp_alerts:
          - exp_labels: {severity: critical, queue: quick}
            exp_annotations: {summary: Jobs wait for a first plan and no worker takes them.}
      - {eval_time: 10m, alertname: PrioriQuickQueueStuck}

  # Under Kubernetes, no job is named priori.
  - interval: 1m
    input_series:
      - {series: 'up{job="kubernetes-pods", app="priori"}', values: 1x5 0x15}
      - {series: 'priori_database_up{job="kubernetes-pods", app="priori"}', values: 1x5 stale}
    alert_rule_test:
      - {eval_time: 5m, alertname: PrioriDown}
      - {eval_time: 5m, alertname: PrioriAbsent}
      - eval_time: 9m
        alertname: PrioriDown
        exp_alerts:
          - exp_labels: {severity: critical, job: kubernetes-pods, app: priori}
            exp_annotations: {summary: A Priori node does not answer.}
      - eval_time: 9m
        alertname: PrioriAbsent
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: No Priori node is being scraped.}
