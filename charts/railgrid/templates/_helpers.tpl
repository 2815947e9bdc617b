{{- define "railgrid.name" -}}
{{- ternary .Release.Name (printf "%s-railgrid" .Release.Name) (contains "railgrid" .Release.Name) | trunc 56 | trimSuffix "-" -}}
{{- end -}}

{{/* Unlike the others, a Service's name must start with a letter and have no dots. */}}
{{- define "railgrid.service" -}}
{{- regexReplaceAll "^([0-9])" (include "railgrid.name" .) "farm-${1}" | replace "." "-" -}}
{{- end -}}

{{- define "railgrid.selector" -}}
app.kubernetes.io/name: railgrid
app.kubernetes.io/instance: {{ .Release.Name }}
{{- end -}}

{{- define "railgrid.labels" -}}
{{ include "railgrid.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end -}}
