from optimizer.reports.costs.records import bill as bill
from optimizer.reports.costs.records import cost as cost
from optimizer.reports.costs.records import quote as quote
from optimizer.reports.costs.records import rates as rates
from optimizer.reports.costs.records import swing as swing
from optimizer.reports.design.records import check as check
from optimizer.reports.design.records import part as part
from optimizer.reports.design.records import part_keys as part_keys
from optimizer.reports.member.results_json import FORMAT as FORMAT
from optimizer.reports.member.results_json import record
from optimizer.reports.records import Record as Record
from optimizer.reports.records import number as number

document = record
