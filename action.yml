name: gnit
description: Reviews a pull request's ChangeLog entries, conventions, assembly and tests.
branding: { icon: check-square, color: gray-dark }

inputs:
  token:
    description: Fetches history, and posts the comment and the suggestions.
    default: ${{ github.token }}
  fail-on:
    description: What fails the step, one of error, warning and never.
    default: error
  changelog-from:
    description: commits judges each commit, description the one commit of a squash merge.
    default: commits
  comment:
    description: Whether to keep the report in a comment.
    default: 'true'
  suggestions:
    description: Whether to post safe fixes as suggestions.
    default: 'true'
  comment-name:
    description: Each name has a comment of its own, for several gnit steps on one pull request.
    default: review
  comment-author:
    description: The login behind a GitHub App's token, such as my-app[bot].
    default: ''
  path:
    description: The checkout, relative to the workspace.
    default: .
  only:
    description: Some of changelog,conventions,assembly,tests.
    default: ''
  profile:
    description: gcc, gnu or plain. Without it, the settings name it or it is detected.
    default: ''
  cflags:
    description: Compiler flags for both sides.
    default: ''
  sanitize:
    description: Whether the tests also run with a sanitizer, or which. One of true, false, address and hwaddress.
    default: ''
  options:
    description: More options of gnit review, such as --cc gcc --expect-no-change.
    default: ''
  shard:
    description: I/N does the Ith of N parts, and saves it for a later job to merge.
    default: ''
  reviews:
    description: A folder with a saved review, or all shards of one, to report instead of reviewing.
    default: ''

outputs:
  verdict:
    description: passed or blocked, partial for a shard, or failed where gnit could not do the job.
    value: ${{ steps.gnit.outputs.verdict }}
  errors:
    description: How many findings are errors.
    value: ${{ steps.gnit.outputs.errors }}
  warnings:
    description: How many findings are warnings.
    value: ${{ steps.gnit.outputs.warnings }}
  notes:
    description: How many findings are notes.
    value: ${{ steps.gnit.outputs.notes }}
  regressions:
    description: How many test results regressed.
    value: ${{ steps.gnit.outputs.regressions }}
  review-file:
    description: The path of the saved review, as JSON.
    value: ${{ steps.gnit.outputs.review-file }}
  report-file:
    description: The path of the whole report, as Markdown.
    value: ${{ steps.gnit.outputs.report-file }}
  html-file:
    description: The path of the whole report, as one HTML page.
    value: ${{ steps.gnit.outputs.html-file }}
  comment-url:
    description: The address of the comment, if there is one.
    value: ${{ steps.gnit.outputs.comment-url }}

runs:
  using: composite
  steps:
    # The build gets no token, and npm runs no package's scripts.
    - name: Build gnit
      shell: bash
      run: node "$GITHUB_ACTION_PATH/scripts/build.js" --lean
    # An input never stands in a shell line, where a pull request's title could become a command.
    - name: Review
      id: gnit
      shell: bash
      run: exec node "$GITHUB_ACTION_PATH/dist/action.js"
      env:
        INPUT_TOKEN: ${{ inputs.token }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_CHANGELOG_FROM: ${{ inputs.changelog-from }}
        INPUT_COMMENT: ${{ inputs.comment }}
        INPUT_SUGGESTIONS: ${{ inputs.suggestions }}
        INPUT_COMMENT_NAME: ${{ inputs.comment-name }}
        INPUT_COMMENT_AUTHOR: ${{ inputs.comment-author }}
        INPUT_PATH: ${{ inputs.path }}
        INPUT_ONLY: ${{ inputs.only }}
        INPUT_PROFILE: ${{ inputs.profile }}
        INPUT_CFLAGS: ${{ inputs.cflags }}
        INPUT_SANITIZE: ${{ inputs.sanitize }}
        INPUT_OPTIONS: ${{ inputs.options }}
        INPUT_SHARD: ${{ inputs.shard }}
        INPUT_REVIEWS: ${{ inputs.reviews }}
