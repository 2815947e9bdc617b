{{- range $role := list "api" "worker" }}
{{- $own := index $.Values $role }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "railgrid.name" $ }}-{{ $role }}
  labels: {{- include "railgrid.labels" $ | nindent 4 }}
spec:
  {{- if not $own.autoscaling.enabled }}
  replicas: {{ $own.replicas }}
  {{- end }}
  # Each job stays on one build, so the old and the new can share the cluster.
  strategy:
    type: RollingUpdate
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  selector:
    matchLabels: {{- include "railgrid.selector" $ | nindent 6 }}
      app.kubernetes.io/component: {{ $role }}
  template:
    metadata:
      labels: {{- include "railgrid.labels" $ | nindent 8 }}
        app.kubernetes.io/component: {{ $role }}
        {{- if $.Values.storage.account }}
        azure.workload.identity/use: "true"
        {{- end }}
    spec:
      serviceAccountName: {{ include "railgrid.name" $ }}
      enableServiceLinks: false
      terminationGracePeriodSeconds: 40
      imagePullSecrets: {{ toJson $.Values.image.pullSecrets }}
      nodeSelector: {{ toJson $own.nodeSelector }}
      tolerations: {{ toJson $own.tolerations }}
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        fsGroup: 1654
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: railgrid
          image: "{{ $.Values.image.repository }}:{{ $.Values.image.tag | default $.Chart.AppVersion }}"
          imagePullPolicy: {{ $.Values.image.pullPolicy }}
          args:
            - serve
            - --role={{ $role }}
            - --urls=http://*:8080
            - --deployment={{ $.Values.deployment }}
            - --silo-address=$(POD_IP)
            - --max-queue={{ int $.Values.limits.queue }}
            {{- if eq $role "worker" }}
            - --silo-port=11111
            - --gateway-port=30000
            - --threads={{ int $own.threads }}
            {{- with $.Values.limits.keepDays }}
            - --keep-days={{ int . }}
            {{- end }}
            {{- else }}
            - --max-upload={{ int $.Values.limits.uploadMegabytes }}
            - --max-unpacked={{ int $.Values.limits.unpackedMegabytes }}
            {{- with $.Values.oidc }}
            {{- if .authority }}
            - {{ printf "--oidc-authority=%s" .authority | quote }}
            - {{ required "oidc.authority needs oidc.client" .client | printf "--oidc-client=%s" | quote }}
            - {{ printf "--oidc-name-claim=%s" .nameClaim | quote }}
            - {{ required "oidc.authority needs oidc.publicUrl" .publicUrl | printf "--public-url=%s" | quote }}
            {{- end }}
            {{- end }}
            {{- end }}
            {{- if $.Values.tls.secretName }}
            - --silo-tls=/tls
            {{- end }}
          env:
            - name: POD_IP
              valueFrom:
                fieldRef:
                  fieldPath: status.podIP
            - name: RAILGRID_TOKEN
              valueFrom:
                secretKeyRef:
                  name: {{ $.Values.token.secretName | quote }}
                  key: {{ $.Values.token.key | quote }}
            - name: RAILGRID_STORAGE
              {{- if $.Values.storage.account }}
              value: "AccountName={{ $.Values.storage.account }};Identity=workload"
              {{- else }}
              valueFrom:
                secretKeyRef:
                  name: {{ $.Values.storage.secretName | quote }}
                  key: {{ $.Values.storage.key | quote }}
              {{- end }}
            {{- if and (eq $role "api") ($.Values.oidc).authority }}
            - name: RAILGRID_OIDC_SECRET
              valueFrom:
                secretKeyRef:
                  name: {{ $.Values.oidc.secretName | quote }}
                  key: {{ $.Values.oidc.key | quote }}
            {{- end }}
            {{- with $.Values.otlpEndpoint }}
            - name: OTEL_EXPORTER_OTLP_ENDPOINT
              value: {{ quote . }}
            {{- with $.Values.otlpProtocol }}
            - name: OTEL_EXPORTER_OTLP_PROTOCOL
              value: {{ quote . }}
            {{- end }}
            {{- end }}
            {{- with $.Values.extraEnv }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
          ports:
            - { name: http, containerPort: 8080 }
            {{- if eq $role "worker" }}
            - { name: silo, containerPort: 11111 }
            - { name: gateway, containerPort: 30000 }
            {{- end }}
          # A node listens once it has joined the cluster.
          startupProbe:
            httpGet: { path: /livez, port: http }
            periodSeconds: 5
            failureThreshold: 120
          livenessProbe:
            httpGet: { path: /livez, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          # An api node stays in service through an outage, since it is what tells users the cause.
          readinessProbe:
            httpGet: { path: {{ ternary "/livez" "/healthz" (eq $role "api") }}, port: http }
            timeoutSeconds: 5
          resources: {{- toYaml $own.resources | nindent 12 }}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - { name: scratch, mountPath: /tmp }
            {{- if $.Values.tls.secretName }}
            - { name: tls, mountPath: /tls, readOnly: true }
            {{- end }}
      volumes:
        - name: scratch
          emptyDir:
            sizeLimit: {{ $.Values.limits.scratch }}
        {{- with $.Values.tls.secretName }}
        - name: tls
          secret:
            secretName: {{ quote . }}
        {{- end }}
{{- end }}
