FROM mcr.microsoft.com/dotnet/sdk:10.0.401 AS build
WORKDIR /source
COPY .editorconfig Directory.Build.props Directory.Packages.props LICENSE THIRD-PARTY-NOTICES.md ./
COPY licenses licenses
COPY src src
RUN dotnet publish src/GridTwin.Cli -c Release --use-current-runtime --no-self-contained -o /app

FROM mcr.microsoft.com/dotnet/runtime:10.0.12
COPY --from=build /app /app
WORKDIR /site
COPY twins twins
RUN mkdir runs tls && chown $APP_UID runs tls
USER $APP_UID
ENTRYPOINT ["dotnet", "/app/gridtwin.dll"]
