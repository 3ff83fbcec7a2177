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
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: test "v$(node -p 'require("./package.json").version')" = "$GITHUB_REF_NAME"
      - run: bash .ci/run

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
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno task compile --target host && deno task compile --target host --ruby
      - name: Golden suite, less Ruby's cases, against the plain executable
        run: MUCGLY_COMMAND="$PLAIN" deno test -A --no-check tests/golden_test.ts --filter /^golden/
      - name: Whole golden suite against the executable with Ruby
        run: MUCGLY_COMMAND="$RUBY" deno test -A --no-check tests/golden_test.ts
      - name: The sandbox's refusals
        if: runner.os == 'Linux'
        run: MUCGLY_COMMAND="$PLAIN" deno test -A --no-check tests/sandbox_test.ts --filter /^sandbox/
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist

  publish:
    needs: [check, executables]
    runs-on: ubuntu-latest
    permissions:
      contents: write
      id-token: write
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno publish
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
