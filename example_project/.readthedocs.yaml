# Paths start at the repository's root, where Read the Docs looks for this file by default.
version: 2

build:
  os: ubuntu-24.04
  tools:
    python: "3.12"

sphinx:
  configuration: example_project/conf.py
  fail_on_warning: true

formats:
  - pdf

python:
  install:
    - requirements: example_project/requirements.txt
