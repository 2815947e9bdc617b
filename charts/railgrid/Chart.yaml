apiVersion: v2
name: railgrid
description: A RailGrid solver farm, as API nodes and workers that share an Azure Storage account
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.27.0-0"
