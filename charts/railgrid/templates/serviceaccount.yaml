apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ include "railgrid.name" . }}
  labels: {{- include "railgrid.labels" . | nindent 4 }}
  {{- if .Values.storage.account }}
  annotations:
    azure.workload.identity/client-id: {{ required "storage.account needs storage.clientId" .Values.storage.clientId | quote }}
  {{- end }}
automountServiceAccountToken: false
