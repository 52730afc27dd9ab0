from optimizer.reports.member.frames import *  # noqa: F403
