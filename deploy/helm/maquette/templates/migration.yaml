{{- if .Values.migration.enabled }}
{{- $scope := dict "root" $ "role" "migrate" }}
apiVersion: batch/v1
kind: Job
metadata: {{- include "maquette.metadata" $scope | nindent 2 }}
  annotations:
    helm.sh/hook: pre-install,pre-upgrade
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
spec:
  backoffLimit: 2
  activeDeadlineSeconds: {{ int .Values.migration.deadlineSeconds }}
  template:
    metadata:
      labels: {{- include "maquette.selector" $scope | nindent 8 }}
    spec:
      restartPolicy: Never
      {{- include "maquette.podBasics" $ | nindent 6 }}
      {{- include "maquette.placement" (pick .Values.api "nodeSelector" "tolerations") | trim | nindent 6 }}
      containers:
        - name: migrate
          {{- include "maquette.containerBasics" (dict "root" $ "role" "api") | nindent 10 }}
          args: [migrate]
          env:
            - name: MAQUETTE_DATABASE_URL
              valueFrom: { secretKeyRef: { name: {{ quote .Values.secrets.runtime }}, key: MAQUETTE_DATABASE_URL } }
            - name: MAQUETTE_DATABASE_OWNER_URL
              valueFrom: { secretKeyRef: { name: {{ quote .Values.secrets.owner }}, key: MAQUETTE_DATABASE_OWNER_URL } }
          resources: {{- toYaml .Values.migration.resources | nindent 12 }}
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: tmp, emptyDir: {} }
{{- end }}
{{- if eq .Values.secrets.runtime .Values.secrets.owner }}
{{- fail "secrets.owner must be another Secret than secrets.runtime, all of whose keys reach the API and the workers" }}
{{- end }}
