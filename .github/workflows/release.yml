# Publishes a tagged version, once each executable has passed the golden suite on its own system.
name: release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    uses: ./.github/workflows/test.yml

  version:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - run: test "v$(node -p 'require("./package.json").version')" = "$GITHUB_REF_NAME"

  executables:
    strategy:
      matrix:
        include:
          - { os: ubuntu-latest, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-15-intel, target: x86_64-apple-darwin }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc, suffix: .exe }
    runs-on: ${{ matrix.os }}
    env:
      PLAIN: ${{ github.workspace }}/dist/mucgly-${{ matrix.target }}${{ matrix.suffix }}
      RUBY: ${{ github.workspace }}/dist/mucgly-ruby-${{ matrix.target }}${{ matrix.suffix }}
    steps:
      - uses: actions/checkout@v6
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno task compile --target host && deno task compile --target host --ruby
      # No step takes a filter, which Git Bash would rewrite as a path.
      - name: Golden suite, less Ruby's cases, against the plain executable
        run: MUCGLY_COMMAND="$PLAIN" MUCGLY_NO_RUBY=1 deno task test tests/golden_test.ts
      - name: Whole golden suite against the executable with Ruby
        run: MUCGLY_COMMAND="$RUBY" deno task test tests/golden_test.ts
      - name: The large files, the type checker and signals
        run: MUCGLY_COMMAND="$RUBY" deno task smoke named
      - name: What the confined process refuses by its own means
        run: MUCGLY_COMMAND="$PLAIN" deno task test:tools tests/confinement_test.ts
      - name: The sandbox's other refusals
        if: runner.os == 'Linux'
        run: MUCGLY_COMMAND="$PLAIN" deno task test tests/sandbox_test.ts
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.target }}
          path: dist/mucgly-*

  publish:
    needs: [test, version, executables]
    runs-on: ubuntu-latest
    permissions:
      contents: write
      id-token: write
    steps:
      - uses: actions/checkout@v6
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno task build
      - run: deno publish
        working-directory: dist/package
      - uses: actions/download-artifact@v7
        with:
          path: executables
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" executables/* --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
