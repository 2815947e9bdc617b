{{- if .Values.networkPolicy.enabled }}
# Orleans' ports check no token, so only this farm's own pods may reach them.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ include "railgrid.name" . }}-worker
  labels: {{- include "railgrid.labels" . | nindent 4 }}
spec:
  podSelector:
    matchLabels: {{- include "railgrid.selector" . | nindent 6 }}
      app.kubernetes.io/component: worker
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {{- include "railgrid.selector" . | nindent 14 }}
      ports:
        - port: silo
        - port: gateway
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ include "railgrid.name" . }}-api
  labels: {{- include "railgrid.labels" . | nindent 4 }}
spec:
  podSelector:
    matchLabels: {{- include "railgrid.selector" . | nindent 6 }}
      app.kubernetes.io/component: api
  policyTypes: [Ingress]
  ingress:
    - from: {{ toJson .Values.networkPolicy.apiFrom }}
      ports:
        - port: http
{{- end }}
