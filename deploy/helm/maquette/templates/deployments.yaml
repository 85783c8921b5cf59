{{- range $role := list "api" "worker" }}
{{- $own := deepCopy (get $.Values $role) }}
{{- $scope := dict "root" $ "role" $role "sandbox" $own.sandbox }}
{{- $gpu := dig "gpu" "enabled" false $own }}
{{- if $gpu }}
{{- $_ := mergeOverwrite $own.resources (dict "limits" (dict $own.gpu.resource $own.gpu.count)) }}
{{- $_ := set $own "tolerations" (append $own.tolerations (dict "key" $own.gpu.resource "operator" "Exists" "effect" "NoSchedule")) }}
{{- end }}
{{- if gt (int $own.autoscaling.minReplicas) (int $own.autoscaling.maxReplicas) }}
{{- fail (printf "%s.autoscaling.minReplicas must not exceed maxReplicas" $role) }}
{{- end }}
---
apiVersion: apps/v1
kind: Deployment
metadata: {{- include "maquette.metadata" $scope | nindent 2 }}
spec:
  {{- if not $own.autoscaling.enabled }}
  replicas: {{ $own.replicas }}
  {{- end }}
  strategy:
    {{- /* There may be no spare GPU for a new pod to start on, and jobs wait safely in the queue. */}}
    rollingUpdate: { maxSurge: {{ ternary 0 1 $gpu }}, maxUnavailable: {{ ternary 1 0 $gpu }} }
  selector:
    matchLabels: {{- include "maquette.selector" $scope | nindent 6 }}
  template:
    metadata:
      labels: {{- include "maquette.selector" $scope | nindent 8 }}
      {{- with $own.podAnnotations }}
      annotations: {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      serviceAccountName: {{ include "maquette.name" $ }}
      {{- include "maquette.podBasics" $ | nindent 6 }}
      {{- include "maquette.placement" $own | trim | nindent 6 }}
      {{- if and $gpu $own.gpu.runtimeClassName }}
      runtimeClassName: {{ $own.gpu.runtimeClassName }}
      {{- end }}
      {{- if $own.sandbox }}
      hostUsers: false
      {{- end }}
      {{- $notice := dig "DRAIN_NOTICE_SECONDS" (dig "DRAIN_NOTICE_SECONDS" 5 $.Values.settings) $own.settings }}
      terminationGracePeriodSeconds: {{ add $.Values.drainSeconds $notice 15 }}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {{- include "maquette.selector" $scope | nindent 14 }}
      containers:
        - name: {{ $role }}
          {{- include "maquette.containerBasics" $scope | nindent 10 }}
          args: [{{ $role }}]
          envFrom:
            - secretRef: { name: {{ quote $.Values.secrets.runtime }} }
          env: {{- include "maquette.env" $scope | trim | nindent 12 }}
          ports:
            {{- if eq $role "api" }}
            - { name: http, containerPort: 8080 }
            {{- end }}
            - { name: metrics, containerPort: 9464 }
          startupProbe: { httpGet: { path: /ready, port: metrics }, periodSeconds: 2, timeoutSeconds: 2, failureThreshold: 150 }
          readinessProbe: { httpGet: { path: /ready, port: metrics }, periodSeconds: 5, timeoutSeconds: 3 }
          livenessProbe: { httpGet: { path: /live, port: metrics }, periodSeconds: 10, timeoutSeconds: 5, failureThreshold: 6 }
          resources: {{- toYaml $own.resources | nindent 12 }}
          volumeMounts:
            - { name: scratch, mountPath: /var/lib/maquette }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: scratch, emptyDir: { sizeLimit: {{ $own.scratchSize }} } }
        - { name: tmp, emptyDir: { sizeLimit: 1Gi } }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {{- include "maquette.metadata" $scope | nindent 2 }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {{- include "maquette.selector" $scope | nindent 6 }}
{{- end }}
