- id: gnit-conventions
  name: gnit conventions
  description: Checks the staged lines against the project's coding conventions.
  entry: gnit hook run pre-commit
  language: node
  # Every version of pre-commit knows the stage by this name.
  stages: [commit]
  pass_filenames: false
  always_run: true
  verbose: true

- id: gnit-template
  name: gnit ChangeLog template
  description: Puts a ChangeLog template into the commit message.
  entry: gnit hook run prepare-commit-msg
  language: node
  stages: [prepare-commit-msg]
  always_run: true

- id: gnit-changelog
  name: gnit ChangeLog
  description: Verifies the ChangeLog entries of the commit message.
  entry: gnit hook run commit-msg
  language: node
  stages: [commit-msg]
  always_run: true
  verbose: true
