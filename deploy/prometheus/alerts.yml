groups:
  - name: priori
    rules:
      - alert: PrioriDown
        # Compose's targets have the job's name. Kubernetes' pods are scraped by their annotations, under any job, and have their own labels.
        expr: up{job="priori"} == 0 or up{app="priori"} == 0
        for: 2m
        labels: {severity: critical}
        annotations: {summary: A Priori node does not answer.}
      - alert: PrioriAbsent
        expr: absent(priori_database_up)
        for: 2m
        labels: {severity: critical}
        annotations: {summary: No Priori node is being scraped.}
      - alert: PrioriDatabaseUnavailable
        expr: min(priori_database_up) == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: The database is unreachable or takes no writes. Check it and its disk.}
      - alert: PrioriServerErrors
        expr: sum(rate(priori_http_requests_total{code=~"5.."}[5m])) / sum(rate(priori_http_requests_total[5m])) > 0.02
        for: 5m
        labels: {severity: warning}
        annotations: {summary: Over 2% of requests fail on the server's side.}
      - alert: PrioriQuickQueueStuck
        expr: min_over_time(priori_queue_depth{queue="quick"}[3m]) > 0 and on () sum(priori_jobs_running{queue="quick"}) == 0
        for: 2m
        labels: {severity: critical}
        annotations: {summary: Jobs wait for a first plan and no worker takes them.}
      - alert: PrioriFirstPlansSlow
        expr: histogram_quantile(0.95, sum by (le) (rate(priori_first_plan_seconds_bucket[10m]))) > 2.5
        for: 10m
        labels: {severity: warning}
        annotations: {summary: One first plan in twenty takes over 2.5 s. Add workers.}
      - alert: PrioriLongQueueBacklog
        expr: max(priori_queue_depth{queue="long"}) > 20 * max(priori_jobs_running{queue="long"})
        for: 15m
        labels: {severity: warning}
        annotations: {summary: Over twenty jobs wait for each long worker. Add workers.}
      - alert: PrioriJobsFailing
        expr: sum(increase(priori_jobs_total{outcome="failed"}[15m])) > 0 or sum(increase(priori_stage_crashes_total[15m])) > 3
        labels: {severity: warning}
        annotations: {summary: Jobs fail or their long stages crash. The workers' logs say why.}
