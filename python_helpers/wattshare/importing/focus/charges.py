"""Reads FOCUS files into `charges` and `bills`.

A *bill* is one billing account in one billing period. `bills` has a row for each bill in each file, and
`charges` its usage, added up by day, project, SKU and region.
"""

from collections.abc import Sequence
from pathlib import Path

from wattshare.errors import WattshareError
from wattshare.importing.exports import Field, read_table
from wattshare.importing.folder import Folder
from wattshare.importing.progress import progress
from wattshare.importing.summary import some

_FIELDS = (
    Field("account", "BillingAccountId", required=True),
    Field("category", "ChargeCategory", required=True),
    Field("charged_at", "ChargePeriodStart", "timestamp", required=True),
    Field("service", "ServiceName", required=True),
    Field("sku", "SkuId", required=True),
    Field("quantity", "PricingQuantity", "double", required=True),
    Field("list_cost", "ListCost", "double", required=True),
    Field("currency", "BillingCurrency"),
    Field("period_start", "BillingPeriodStart", "timestamp"),
    Field("commitment", "CommitmentDiscountStatus"),
    Field("project", "SubAccountId"),
    Field("region", "RegionId"),
    Field("unit", "PricingUnit"),
    Field("list_price", "ListUnitPrice", "double"),
    Field("resource", "ResourceId"),
    Field("description", "ChargeDescription"),
    Field("tags", "Tags"),
)
# Money is added as a decimal, so that a charge and its reversal leave exactly nothing.
EXACT = "decimal(38, 18)"
_FAULTS = {
    "no BillingAccountId": "account is null",
    "no ChargePeriodStart": "charged_at is null",
    "a ChargeCategory that FOCUS does not have": """
        coalesce(lower(category), '') not in ('usage', 'purchase', 'tax', 'credit', 'adjustment')""",
    "usage with no ServiceName": "is_usage and service is null",
    "usage with no ListCost": "is_usage and cost is null",
    "a ListCost or PricingQuantity that is not a number below 1e18": """
        is_usage and not (abs(cost) < 1e18 and abs(coalesce(quantity, 0)) < 1e18)""",
}


def read_bills(folder: Folder, paths: Sequence[Path]) -> dict[int, Path]:
    """Returns the file of each edition."""
    work = folder.work
    work.run(f"""
        create table charges (
            period date, account text, edition integer, currency text, day date, project text,
            service text, sku text, region text, unit text, quantity {EXACT}, list_cost {EXACT}
        );
        create table bills (period date, account text, edition integer, currency text, last_charge timestamp);
        create table signatures (period date, account text, edition integer, signature ubigint);
    """)
    files: dict[int, Path] = {}
    for path in progress(paths, "Reading", "files"):
        edition = folder.edition(path)
        if edition in files:
            folder.summary.skipped["files that are copies of another"] += 1
        else:
            files[edition] = path
            _read(folder, path, edition)
    return files


def _read(folder: Folder, path: Path, edition: int) -> None:
    work = folder.work
    read_table(folder, path, "export", _FIELDS, kind="a FOCUS bill")
    work.run("""
        create or replace view lines as
        select
            * replace (upper(currency) as currency),
            coalesce(period_start, date_trunc('month', charged_at))::date as period,
            coalesce(list_cost, list_price * quantity) as cost,
            lower(category) = 'usage' and lower(coalesce(commitment, '')) != 'unused' as is_usage
        from export
    """)
    for fault, condition in _FAULTS.items():
        if found := work.rows(f"select row_number, category from lines where {condition} order by 1 limit 1"):
            raise WattshareError(
                f"{path}: data row {found[0][0]} (ChargeCategory {found[0][1]!r}) has {fault}."
            )
    for what, rows in work.rows("""
        select if(lower(category) = 'usage', 'unused commitments', lower(category) || ', which is not usage'),
            count(*)
        from lines where not is_usage group by all order by all
    """):
        folder.summary.skipped[f"rows of {what}"] += rows
    work.run(f"""
        insert into charges
        select period, account, {edition}, currency, charged_at::date, project, service,
            coalesce(sku, ''), region,
            unit, sum(coalesce(quantity, 0)::text::{EXACT}), sum(cost::text::{EXACT})
        from lines
        where is_usage
        group by all;

        insert into bills
            select period, account, {edition}, currency, max(charged_at) from lines group by all;

        insert into signatures
        select distinct period, account, {edition},
            hash(charged_at, project, service, sku, region, resource, description, tags)
        from lines;
    """)


def refuse_two_editions(folder: Folder, files: dict[int, Path]) -> None:
    """The files of one command are added up as parts of one export, which two exports of one bill are not."""
    twins = folder.work.rows("""
        with sizes as (select period, account, edition, count(*) as size from signatures group by all),

        shared as (
            select period, account, a.edition as older, b.edition as newer, count(*) as size
            from signatures as a
            inner join signatures as b using (period, account, signature)
            where a.edition < b.edition
            group by all
        )

        select older, newer, period, account
        from shared
        inner join sizes using (period, account)
        where edition in (older, newer) and shared.size > sizes.size / 2
        order by all
        limit 1
    """)
    for older, newer, period, account in twins:
        raise WattshareError(
            f"{some([files[older], files[newer]])} hold the same charges of account {account!r} "
            "in the billing "
            f"period from {period}. Import only the newer one. If they are parts of one export, pass --add."
        )
