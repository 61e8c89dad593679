apiVersion: apps/v1
kind: Deployment
metadata:
  name: priori-api
spec:
  replicas: 2
  selector:
    matchLabels: {app: priori, role: api}
  template:
    metadata:
      labels: {app: priori, role: api}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "8080"}
    spec:
      # More than --drain-delay and --stop-timeout together.
      terminationGracePeriodSeconds: 130
      automountServiceAccountToken: false
      # The variables that Kubernetes makes for a service named priori would look like flags.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: priori
          image: priori
          env:
            - {name: PRIORI_ROLE, value: api}
            # The cluster takes a few seconds to stop sending requests to a pod that it stops.
            - {name: PRIORI_DRAIN_DELAY, value: 5s}
            - name: PRIORI_DATABASE
              valueFrom: {secretKeyRef: {name: priori, key: database}}
            - name: PRIORI_API_KEYS
              valueFrom: {secretKeyRef: {name: priori, key: api-keys}}
          ports:
            - {name: http, containerPort: 8080}
          startupProbe: {httpGet: {path: /healthz, port: http}, periodSeconds: 2, failureThreshold: 150}
          livenessProbe: {httpGet: {path: /healthz, port: http}, timeoutSeconds: 5}
          readinessProbe: {httpGet: {path: /readyz, port: http}, timeoutSeconds: 5}
          # The default --memory-budget, and a third as much again. Each day's repair takes a core while it runs.
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
---
apiVersion: v1
kind: Service
metadata:
  name: priori
spec:
  selector: {app: priori, role: api}
  ports:
    - {name: http, port: 80, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: priori-api
spec:
  minAvailable: 1
  selector:
    matchLabels: {app: priori, role: api}
