{{- $name := include "maquette.name" $ }}
{{- with .Values.api.autoscaling }}
{{- if .enabled }}
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata: {{- include "maquette.metadata" (dict "root" $ "role" "api") | nindent 2 }}
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: {{ $name }}-api }
  minReplicas: {{ .minReplicas }}
  maxReplicas: {{ .maxReplicas }}
  metrics:
    - type: Resource
      resource: { name: cpu, target: { type: Utilization, averageUtilization: {{ .cpuPercent }} } }
{{- end }}
{{- end }}
{{- with .Values.worker.autoscaling }}
{{- if .enabled }}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata: {{- include "maquette.metadata" (dict "root" $ "role" "worker") | nindent 2 }}
spec:
  scaleTargetRef: { name: {{ $name }}-worker }
  minReplicaCount: {{ .minReplicas }}
  maxReplicaCount: {{ .maxReplicas }}
  triggers:
    {{- range $lane, $jobs := .openJobs }}
    - type: metrics-api
      name: {{ $lane }}
      metricType: AverageValue
      metadata:
        url: http://{{ $name }}-metrics.{{ $.Release.Namespace }}.svc:9464/metrics
        format: prometheus
        valueLocation: 'maquette_queue_open_jobs{lane="{{ $lane }}"}'
        targetValue: {{ int $jobs | quote }}
    {{- end }}
{{- end }}
{{- end }}
