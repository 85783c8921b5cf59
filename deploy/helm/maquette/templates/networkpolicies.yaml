{{- if .Values.networkPolicy.enabled }}
{{- range $role := list "api" "worker" "migrate" }}
{{- $scope := dict "root" $ "role" $role }}
{{- $policy := $.Values.networkPolicy }}
{{- if or (ne $role "migrate") $.Values.migration.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {{- include "maquette.metadata" $scope | nindent 2 }}
  {{- if eq $role "migrate" }}
  annotations:
    {{- /* The job runs before the release's own objects exist. */}}
    helm.sh/hook: pre-install,pre-upgrade
    helm.sh/hook-weight: "-1"
  {{- end }}
spec:
  podSelector:
    matchLabels: {{- include "maquette.selector" $scope | nindent 6 }}
  policyTypes: [Ingress, Egress]
  {{- $ingress := list }}
  {{- if eq $role "api" }}
  {{- $ingress = append $ingress (dict "ports" (list (dict "port" "http")) "from" $policy.apiFrom) }}
  {{- end }}
  {{- if and (ne $role "migrate") $policy.metricsNamespaces }}
  {{- $named := dict "key" "kubernetes.io/metadata.name" "operator" "In" "values" $policy.metricsNamespaces }}
  {{- $peer := dict "namespaceSelector" (dict "matchExpressions" (list $named)) }}
  {{- $ingress = append $ingress (dict "ports" (list (dict "port" "metrics")) "from" (list $peer)) }}
  {{- end }}
  ingress: {{- toYaml $ingress | nindent 4 }}
  egress: {{- include "maquette.egress" $ | nindent 4 }}
{{- end }}
{{- end }}
{{- end }}
