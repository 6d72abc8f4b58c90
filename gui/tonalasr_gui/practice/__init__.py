"""The Practice page: lessons, verdicts, a listening quiz and a learner's progress."""
