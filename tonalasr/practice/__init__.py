"""The pronunciation coach: judging speech against its target, lessons, and each learner's history."""
