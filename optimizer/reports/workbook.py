from optimizer.reports.member.workbook import render as render
