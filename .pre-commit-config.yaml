# The checks of .ci/run, with the versions that the project's own set-up installs.
default_install_hook_types: [pre-commit, pre-push]
repos:
  - repo: local
    hooks:
      - id: lint
        name: ruff, mypy and the import contracts
        entry: python3 installer/start.py lint
        language: system
        pass_filenames: false
        always_run: true
        stages: [pre-commit]
      - id: tests
        name: tests
        entry: python3 installer/start.py test
        language: system
        pass_filenames: false
        always_run: true
        stages: [pre-push]
