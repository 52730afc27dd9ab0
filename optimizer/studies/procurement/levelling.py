"""Bids made comparable: the same quantities, right arithmetic, and a price for what each leaves out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median

from optimizer.messages import Message, say
from optimizer.model.errors import InputError
from optimizer.model.results.tender import Bid, LevelledBid, LevelledRate, Levelling, PayItem, Tender

UNBALANCED = 2.0
"""A rate is unbalanced where it is more than so many times the usual one, or so many times less."""
MATERIAL = 0.01
"""The share of a bid that the difference must be worth."""
FAR_FROM_ESTIMATE = 0.25


def level(tender: Tender, bids: Sequence[Bid], rates_of: str | None = None) -> Levelling:
    """`rates_of` names the bidder whose rates are to be kept, or is "lowest"."""
    levelled = sorted(
        (_levelled(bid, bids, tender) for bid in bids), key=lambda b: (round(b.evaluated, 2), b.bid.bidder)
    )
    kept = None if rates_of is None else _named(rates_of, levelled, tender)
    return Levelling(tender, tuple(levelled), tuple(_warnings(tender, levelled)), kept)


def _levelled(bid: Bid, bids: Sequence[Bid], tender: Tender) -> LevelledBid:
    rates = [_rate(item, bid, bids) for item in tender.items]
    amounts = [round(item.quantity * rate.rate, 2) for item, rate in zip(tender.items, rates, strict=True)]
    own = sum(amount for amount, rate in zip(amounts, rates, strict=True) if rate.basis == "bid")
    left_out = sum(amount for amount, rate in zip(amounts, rates, strict=True) if rate.basis != "bid")
    own += sum(amount for _, amount in bid.additions)
    discount = round(bid.discount * own + bid.deduction, 2)
    flagged = (
        replace(rate, is_unbalanced=_is_unbalanced(rate, item, own + left_out))
        for item, rate in zip(tender.items, rates, strict=True)
    )
    return LevelledBid(bid, tuple(flagged), discount, own - discount, left_out)


def _rate(item: PayItem, bid: Bid, bids: Sequence[Bid]) -> LevelledRate:
    """A gap takes the highest rate of the rivals, so that leaving an item out never wins the job."""
    rivals = [rate for other in bids if other is not bid and (rate := other.rates.get(item.number))]
    ours = item.estimate / item.quantity if item.estimate else None
    usual = median(known) if (known := [*rivals, *filter(None, [ours])]) else None
    if item.number in bid.rates:
        rate = bid.rates[item.number]
        return LevelledRate(rate or 0.0, "included" if rate is None else "bid", usual)
    if rivals:
        return LevelledRate(max(rivals), "highest rival", usual)
    return LevelledRate(ours or 0.0, "estimate" if ours else "unpriced", usual)


def _is_unbalanced(rate: LevelledRate, item: PayItem, total: float) -> bool:
    if rate.basis != "bid" or rate.usual is None:
        return False
    is_far = not 1 / UNBALANCED <= rate.rate / rate.usual <= UNBALANCED
    return is_far and abs(rate.rate - rate.usual) * item.quantity >= MATERIAL * total


def _named(name: str, bids: Sequence[LevelledBid], tender: Tender) -> LevelledBid:
    if tender.estimate is None:
        raise InputError(say("bid-rates-need-estimate"))
    wanted = name.strip().casefold()
    found = [b for b in bids if b.bid.bidder.casefold() == wanted] or list(bids[:1]) * (wanted == "lowest")
    found = found or [b for b in bids if wanted and wanted in b.bid.bidder.casefold()]
    if len(found) != 1:
        raise InputError(say("bid-bidder-unknown", name=name, known=[b.bid.bidder for b in bids]))
    return found[0]


def _warnings(tender: Tender, bids: Sequence[LevelledBid]) -> Iterator[Message]:
    lowest = bids[0]
    if not any(item.estimate is not None for item in tender.items):
        yield say("bids-without-estimate")
    elif tender.estimate and abs(share := lowest.evaluated / tender.estimate - 1) > FAR_FROM_ESTIMATE:
        yield say("bid-far-from-estimate", share=abs(share), side="above" if share > 0 else "below")
    for each in bids:
        pairs = list(zip(tender.items, each.rates, strict=True))
        if unpriced := [item.number for item, rate in pairs if rate.basis == "unpriced"]:
            yield say("bid-items-unpriced", bidder=each.bid.bidder, numbers=unpriced)
    if lowest.left_out:
        yield say("bid-lowest-has-gaps", bidder=lowest.bid.bidder)
