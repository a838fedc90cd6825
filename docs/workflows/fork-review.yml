# Reviews with a read-only token, and saves the result for fork-post.yml.
name: gnit

on: pull_request

permissions:
  contents: read

jobs:
  review:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: OWNER/gnit@main
        id: gnit
        with:
          comment: false
          suggestions: false
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() && steps.gnit.outputs.review-file }}
        with:
          name: gnit-review
          path: ${{ steps.gnit.outputs.review-file }}
          overwrite: true
