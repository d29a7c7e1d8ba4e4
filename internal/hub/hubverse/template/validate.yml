# Checks the files that a pull request adds or changes, and marks each fault at its line.
name: Validate

on:
  pull_request:
    paths: ["model-output/**", "model-metadata/**", "target-data/**", "hub-config/**"]

permissions:
  contents: read

jobs:
  validate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 2 # the merge with the base, and its two parents
          persist-credentials: false
      - uses: actions/setup-go@v5
        with:
          go-version: stable
          cache: false
      - run: go install github.com/nowcasthub/nowcasthub/cmd/nowcasthub@latest
      - name: Validate the changed files
        shell: bash
        env:
          # The time of the push, so that running the job again later makes no file late.
          ARRIVED: ${{ github.event.pull_request.updated_at }}
        run: |
          git diff -z --name-only --no-renames --diff-filter=AM HEAD^1 HEAD -- \
            model-output model-metadata target-data 'hub-config/*.json' hub-config/validations.yml ':!*.md' ':!*/LICENSE*' |
            xargs -0 --no-run-if-empty nowcasthub validate --source . --now "$ARRIVED" --format github --
