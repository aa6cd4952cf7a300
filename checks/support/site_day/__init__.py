"""The parts of checks/site-day: one module for each tool, with its servers and its work."""
