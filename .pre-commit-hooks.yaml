- id: ltl-analyzer
  name: ltl-analyzer check
  description: Finds temporal properties that cannot fail, or that cost more to check than they need to.
  entry: ltl-analyzer check
  language: python
  files: (?i)\.(ltl|smv|pml|promela|tlsf|tla|sv|svh|sva)$
  require_serial: true

- id: ltl-analyzer-fmt
  name: ltl-analyzer fmt
  description: Formats .ltl files.
  entry: ltl-analyzer fmt
  language: python
  files: (?i)\.ltl$
  require_serial: true
