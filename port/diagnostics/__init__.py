"""Statistical tests of what the methods assume. They are our additions, and are not in the reports."""
