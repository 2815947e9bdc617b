metadata description = 'Where container logs, storage metrics and traces are kept.'

@minLength(3)
param name string
param location string

resource workspace 'Microsoft.OperationalInsights/workspaces@2025-02-01' = {
  name: '${name}-logs'
  location: location
  properties: {
    sku: { name: 'PerGB2018' }
    retentionInDays: 30
  }
}

resource insights 'Microsoft.Insights/components@2020-02-02' = {
  name: '${name}-traces'
  location: location
  kind: 'other'
  properties: { Application_Type: 'other', WorkspaceResourceId: workspace.id }
}

output workspaceId string = workspace.id
output insightsName string = insights.name
