"""Runs a command on tables, and holds every warning to the way that it must travel."""

import json

from own_measurements import json_of, refusal, write

from fanfold.harness.results import warning_messages


class Bench:
    """Tables are written to the working folder, as (header, rows), under the names of the keywords."""

    def __init__(self, cli, folder):
        self.cli, self.folder = cli, folder

    def done(self, command, **tables):
        for name, (header, rows) in tables.items():
            write(self.folder / f"{name}.csv", header, rows)
        return self.cli(*command.split())

    def result(self, command, **tables):
        done = self.done(f"run {command} --json", **tables)
        result = json_of(done)
        labels, texts = [], []
        for line in done.stderr.splitlines():
            label, _, text = line.partition(": ")
            labels.append(label)
            texts.append(text)
        assert texts == result["notices"]
        assert labels == ["warning" if text in warning_messages(result) else "notice" for text in texts]
        (self.folder / "r.json").write_text(json.dumps(result))
        return result

    def warned(self, command, **tables):
        """The warnings that reach standard error, by kind. `apply` must repeat each."""
        result = self.result(command, **tables)
        sure = [one for one in result["warnings"] if one["message"] in result["notices"]]
        values = {"cuds": ("reading", [(20,)]), "calib": ("x,y", [(1e5, 1e5)])}
        if sure and (new := values.get(result["kind"].replace("comparator", "calib"))):
            said = self.done("apply r.json new.csv", new=new).stderr
            assert all(one["message"] in said for one in sure)
        found = {}
        for one in sure:
            found[one["kind"]] = f"{found.get(one['kind'], '')}{one['message']}\n"
        return found

    def refused(self, command, **tables):
        return refusal(self.done(f"run {command}", **tables))


def moved(rows, where, by, column=-2):
    """The rows, with `by` added to one column of those that `where` picks: an index, or a test."""
    rows = [list(row) for row in rows]
    for index, row in enumerate(rows):
        if where(row) if callable(where) else index == where:
            row[column] += by
    return rows
