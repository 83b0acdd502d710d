"""What people see: a report for each command, and the audit's page.

Start with `plans`.
"""
