paths:
  examples/**/*-schedule.yml:
    # They call a file of the blog's repository. test/setup/examples.test.ts checks each beside that file.
    ignore:
      - could not read reusable workflow file
