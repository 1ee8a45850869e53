name: Test and build

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # A Linux bundle runs only where the C library is at least as new as where it was built.
        os: [ubuntu-24.04, windows-latest, macos-latest, macos-15-intel]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13" # The newest that Intel Macs can use.
          cache: pip
          cache-dependency-path: constraints.txt

      - name: Every check
        if: runner.os == 'Linux'
        run: bash .ci/run

      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --no-progress --yes
      - name: Test
        if: runner.os != 'Linux'
        run: python installer/start.py test
      - name: Build
        if: runner.os != 'Linux'
        run: python installer/build.py

      - name: Self-check the app in the disk image
        if: runner.os == 'macOS'
        run: |
          hdiutil attach dist/*.dmg -mountpoint "$RUNNER_TEMP/image"
          codesign --verify --deep --strict "$RUNNER_TEMP/image/OLAS Planner.app"
          python .ci/check_bundle.py "$RUNNER_TEMP/image/OLAS Planner.app"

      - name: Install, upgrade, self-check and uninstall
        if: runner.os == 'Windows'
        run: |
          $setup = (Get-Item dist/*-setup.exe).FullName
          $folder = "$env:LOCALAPPDATA\Programs\OLAS Planner"
          Start-Process -Wait $setup /S
          New-Item "$folder\_internal\old.dll"
          Start-Process -Wait $setup /S
          if (Test-Path "$folder\_internal\old.dll") { throw "The upgrade left an old file." }
          python .ci/check_bundle.py $folder
          if ($LASTEXITCODE) { throw "The self-check failed." }
          Start-Process -Wait "$folder\uninstall.exe" /S
          if (Test-Path "$folder\_internal") { throw "The program was not removed." }

      - uses: actions/upload-artifact@v4
        with:
          name: olas-planner-${{ matrix.os }}
          path: dist/olas-planner-*
          if-no-files-found: error
