"""Rules and initial terms, and the sequences that they define."""
