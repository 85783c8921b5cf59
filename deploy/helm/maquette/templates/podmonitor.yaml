{{- if .Values.podMonitor.enabled }}
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata: {{- include "maquette.metadata" (dict "root" $ "labels" .Values.podMonitor.labels) | nindent 2 }}
spec:
  selector:
    matchLabels: {{- include "maquette.selector" (dict "root" $) | nindent 6 }}
  podMetricsEndpoints:
    - { port: metrics, path: /metrics }
{{- end }}
