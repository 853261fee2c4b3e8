"""The paper's tables and its two replications."""
