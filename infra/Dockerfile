# From the repository's root: docker build -f infra/Dockerfile -t railgrid:0.1.0 .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/RailGrid.Cli -c Release --use-current-runtime --no-self-contained -p:PublishReadyToRun=true -o /app

# Not a chiselled image: schedules need the time zone database.
FROM mcr.microsoft.com/dotnet/aspnet:10.0
# A worker that is voted dead ends itself by a signal, which the kernel would not deliver to process 1.
RUN apt-get update && apt-get install --yes --no-install-recommends tini && rm -rf /var/lib/apt/lists/*
COPY --from=build /app /app
ENV ASPNETCORE_HTTP_PORTS=
USER 1654
WORKDIR /home/app
EXPOSE 8080 11111 30000
ENTRYPOINT ["tini", "--", "dotnet", "/app/railgrid.dll"]
CMD ["serve", "--urls", "http://*:8080"]
