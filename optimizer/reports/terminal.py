from optimizer.reports.member.terminal import show as show

VERDICTS = {"good": "bold green", "caution": "bold yellow", "bad": "bold red"}
