{{- $scope := dict "root" $ "role" "api" }}
apiVersion: v1
kind: Service
metadata: {{- include "maquette.metadata" $scope | nindent 2 }}
spec:
  selector: {{- include "maquette.selector" $scope | nindent 4 }}
  ports:
    - { name: http, port: 80, targetPort: http }
---
# Apart from the API's, so that exposing that one never exposes this.
apiVersion: v1
kind: Service
metadata: {{- include "maquette.metadata" (dict "root" $ "role" "api" "name" "metrics") | nindent 2 }}
spec:
  selector: {{- include "maquette.selector" $scope | nindent 4 }}
  ports:
    - { name: metrics, port: 9464, targetPort: metrics }
