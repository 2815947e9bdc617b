apiVersion: v1
kind: Service
metadata:
  name: {{ include "railgrid.service" . }}
  labels: {{- include "railgrid.labels" . | nindent 4 }}
spec:
  type: {{ .Values.service.type }}
  selector: {{- include "railgrid.selector" . | nindent 4 }}
    app.kubernetes.io/component: api
  ports:
    - { name: http, port: {{ .Values.service.port }}, targetPort: http }
