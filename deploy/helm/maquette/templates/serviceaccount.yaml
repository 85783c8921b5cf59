apiVersion: v1
kind: ServiceAccount
metadata: {{- include "maquette.metadata" (dict "root" $) | nindent 2 }}
  {{- with .Values.serviceAccount.annotations }}
  annotations: {{- toYaml . | nindent 4 }}
  {{- end }}
automountServiceAccountToken: false
