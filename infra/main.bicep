metadata description = 'A RailGrid farm: storage, an AKS cluster, the identity of its pods, and monitoring.'

@description('The stem of every name, and the name of the blob container: small letters and digits.')
@minLength(3)
@maxLength(11)
param name string = 'railgrid'

param location string = resourceGroup().location

@description('Where the Helm chart is installed.')
param namespace string = 'railgrid'

@description('The service account that the chart makes. It is the name of the release, if that contains "railgrid".')
param serviceAccount string = 'railgrid'

@description('A size that your subscription may use in this location. A worker asks for 3 cores and 4 GiB.')
param workerSize string = 'Standard_D8s_v5'

@minValue(1)
param mostWorkerNodes int = 10

module monitoring 'monitoring.bicep' = {
  params: { name: name, location: location }
}

module cluster 'cluster.bicep' = {
  params: {
    name: name
    location: location
    workerSize: workerSize
    mostWorkerNodes: mostWorkerNodes
    workspaceId: monitoring.outputs.workspaceId
  }
}

resource identity 'Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30' = {
  name: '${name}-pods'
  location: location

  resource federation 'federatedIdentityCredentials' = {
    name: 'kubernetes'
    properties: {
      issuer: cluster.outputs.issuer
      subject: 'system:serviceaccount:${namespace}:${serviceAccount}'
      audiences: ['api://AzureADTokenExchange']
    }
  }
}

module storage 'storage.bicep' = {
  params: {
    name: name
    location: location
    principalId: identity.properties.principalId
    workspaceId: monitoring.outputs.workspaceId
  }
}

output clusterName string = cluster.outputs.name

@description('For storage.account in the chart.')
output storageAccount string = storage.outputs.account

@description('For storage.clientId in the chart.')
output clientId string = identity.properties.clientId

@description('For an OpenTelemetry collector to export to.')
output applicationInsights string = monitoring.outputs.insightsName
