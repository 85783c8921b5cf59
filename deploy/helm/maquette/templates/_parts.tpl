{{/* Templates that take a role are given (dict "root" $ "role" NAME). */}}

{{- define "maquette.name" -}}
{{- ternary .Release.Name (printf "%s-maquette" .Release.Name) (contains "maquette" .Release.Name) | trunc 40 | trimSuffix "-" -}}
{{- end }}

{{- define "maquette.selector" -}}
app.kubernetes.io/name: maquette
app.kubernetes.io/instance: {{ .root.Release.Name | quote }}
{{- with .role }}
app.kubernetes.io/component: {{ . }}
{{- end }}
{{- end }}

{{- define "maquette.metadata" -}}
name: {{ include "maquette.name" .root }}{{ with .name | default .role }}-{{ . }}{{ end }}
namespace: {{ .root.Release.Namespace | quote }}
labels:
  {{- include "maquette.selector" . | nindent 2 }}
  app.kubernetes.io/version: {{ .root.Chart.AppVersion | quote }}
  app.kubernetes.io/managed-by: {{ .root.Release.Service }}
  {{- with .labels }}{{ toYaml . | nindent 2 }}{{ end }}
{{- end }}

{{- define "maquette.podBasics" -}}
automountServiceAccountToken: false
{{- /* A Service named maquette would otherwise set the API's port variable to a URL. */}}
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  fsGroup: 10001
  seccompProfile: { type: RuntimeDefault }
{{- with .Values.imagePullSecrets }}
imagePullSecrets: {{- toYaml . | nindent 2 }}
{{- end }}
{{- end }}

{{- define "maquette.containerBasics" -}}
{{- $image := (get .root.Values .role).image -}}
image: "{{ $image.repository }}:{{ $image.tag | default .root.Chart.AppVersion }}"
imagePullPolicy: {{ .root.Values.imagePullPolicy }}
securityContext:
  readOnlyRootFilesystem: true
  allowPrivilegeEscalation: false
  capabilities: { drop: [ALL] }
  {{- if .sandbox }}
  procMount: Unmasked
  seccompProfile: { type: Unconfined }
  appArmorProfile: { type: Unconfined }
  {{- end }}
{{- end }}

{{- define "maquette.placement" -}}
{{- range $field, $value := pick . "nodeSelector" "affinity" "tolerations" }}
{{- with $value }}
{{ $field }}: {{- toYaml . | nindent 2 }}
{{- end }}
{{- end }}
{{- end }}

{{- define "maquette.env" -}}
{{- $values := .root.Values }}
{{- $env := dict
  "PUBLIC_URL" $values.publicUrl
  "S3_BUCKET" $values.s3.bucket
  "S3_REGION" $values.s3.region
  "S3_ENDPOINT" $values.s3.endpoint
  "S3_PUBLIC_ENDPOINT" ($values.s3.publicEndpoint | default (empty $values.s3.endpoint | ternary "" $values.publicUrl))
  "TRUSTED_PROXIES" (join "," $values.trustedProxies)
  "TRACE_SERVICE_NAME" (printf "maquette-%s" .role)
  "DRAIN_SECONDS" $values.drainSeconds }}
{{- /* Time for the ingress to stop sending before the port closes. */}}
{{- if eq .role "api" }}{{ $_ := set $env "DRAIN_NOTICE_SECONDS" 5 }}{{ end }}
{{- range list $values.settings (get $values .role).settings }}
{{- range $name, $value := . }}{{ $_ := set $env $name $value }}{{ end }}
{{- end }}
{{- range $name, $value := $env }}
{{- /* Helm reads numbers as floats, and would print a million as 1e+06. */}}
{{- with kindIs "float64" $value | ternary (int64 $value) $value | toString }}
- { name: MAQUETTE_{{ $name }}, value: {{ quote . }} }
{{- end }}
{{- end }}
{{- end }}

{{- define "maquette.egress" -}}
{{- $private4 := list "10.0.0.0/8" "172.16.0.0/12" "192.168.0.0/16" "100.64.0.0/10" "169.254.0.0/16" -}}
- ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
- to:
    - ipBlock: { cidr: 0.0.0.0/0, except: {{ toJson $private4 }} }
    - ipBlock: { cidr: "2000::/3" }
{{- with .Values.networkPolicy.privateEgress }}
{{ toYaml . }}
{{- end }}
{{- end }}
