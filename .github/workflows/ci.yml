name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
        with:
          path: railgrid

      # Licences keep the real networks in a private repository, which forks cannot read.
      - name: Check out the reference data
        id: data
        if: vars.REFERENCE_DATA_REPOSITORY != '' && !github.event.pull_request.head.repo.fork
        uses: actions/checkout@v4
        with:
          repository: ${{ vars.REFERENCE_DATA_REPOSITORY }}
          token: ${{ secrets.REFERENCE_DATA_TOKEN }}
          path: shared

      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: railgrid/global.json

      - uses: actions/setup-node@v4
        with:
          node-version: 20

      - run: pipx install ruff==0.16.9 && pipx install mypy==2.3.0

      # With CI=true a test that lacks the data fails. Without the data, those tests are to skip and say so.
      - run: CI=${{ steps.data.outcome == 'success' }} bash .ci/run
        working-directory: railgrid
