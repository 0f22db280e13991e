"""The list of groups, and the ways to start one."""
