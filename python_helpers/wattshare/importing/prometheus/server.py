"""Fetches ranges from a live Prometheus, page by page."""

import json
import os
import time
from collections.abc import Iterator, Mapping
from pathlib import Path
from urllib.parse import urlsplit

import requests

from wattshare.errors import WattshareError

TOKEN_VARIABLE = "WATTSHARE_PROMETHEUS_TOKEN"
# Prometheus refuses 11,000 points a series. Far fewer keep a large cluster under its limit on samples too.
PAGE_POINTS = 2880
RETRY_WAITS = (1, 2, 4, 8)
_PASSING = (408, 429, 500, 502, 503, 504)
_TOO_LARGE = ("too many samples", "exceeded maximum resolution", "query timed out")


class _TooLarge(WattshareError):
    """A smaller page may succeed."""


def selector(metric: str, match: Mapping[str, str]) -> str:
    tests = ",".join(f"{label}={json.dumps(value, ensure_ascii=False)}" for label, value in match.items())
    return f"{metric}{{{tests}}}"


def scrub(text: str) -> str:
    """Proxies quote the request in their errors."""
    token = os.environ.get(TOKEN_VARIABLE, "").strip()
    return text.replace(token, "***") if token else text


class Server:
    def __init__(self, url: str, timeout: float) -> None:
        try:
            address = urlsplit(url)
            valid = address.scheme in ("http", "https") and address.hostname and not address.query
        except ValueError:
            valid = False
        if not valid:
            raise WattshareError("--url must be the server's base address, such as https://HOST:9090.")
        self.name = f"{address.scheme}://{address.netloc.rpartition('@')[2]}{address.path.rstrip('/')}"
        self._endpoint = url.rstrip("/").removesuffix("/api/v1/query_range") + "/api/v1/query_range"
        self._timeout = timeout
        self._token = os.environ.get(TOKEN_VARIABLE, "").strip()
        if not (self._token.isascii() and self._token.isprintable()):
            raise WattshareError(f"{TOKEN_VARIABLE} holds a character that no token has.")

    def pages(self, query: str, start: int, end: int, step: int, into: Path) -> Iterator[Path]:
        """Saves each page in turn. Times are Unix seconds, and both ends are included."""
        points = PAGE_POINTS
        while start <= end:
            last = min(end, start + (points - 1) * step)
            try:
                self._fetch({"query": query, "start": start, "end": last, "step": step}, into)
            except _TooLarge:
                if last - start < step:
                    raise
                points = ((last - start) // step + 1) // 2
                continue
            yield into
            start = last + step

    def _authorize(self, request: requests.PreparedRequest) -> requests.PreparedRequest:
        request.headers["Authorization"] = f"Bearer {self._token}"
        return request

    def _fetch(self, parameters: Mapping[str, str | int], into: Path) -> None:
        for wait in (0, *RETRY_WAITS):
            time.sleep(wait)
            try:
                with requests.get(
                    self._endpoint,
                    params=parameters,
                    auth=self._authorize if self._token else None,
                    timeout=self._timeout,
                    stream=True,
                    allow_redirects=False,
                ) as reply:
                    if reply.status_code == requests.codes.ok:
                        with into.open("wb") as file:
                            file.writelines(reply.iter_content(1 << 20))
                        return
                    cause = self._refusal(reply)
            except requests.exceptions.SSLError:
                raise WattshareError(
                    f"No trusted TLS connection to {self.name}. Name its CA's file in REQUESTS_CA_BUNDLE."
                ) from None
            except requests.Timeout:
                cause = f"no answer within {self._timeout:g} s (see --timeout)"
            except requests.RequestException:
                cause = "the connection failed or broke off"
        raise WattshareError(f"Gave up on {self.name} after {len(RETRY_WAITS) + 1} tries: {cause}.")

    def _refusal(self, reply: requests.Response) -> str:
        """The cause of a failure that may pass. Any other is raised."""
        body = " ".join(scrub(reply.text).split())[:300]
        cause = f"HTTP {reply.status_code} {body}".strip()
        if any(sign in body for sign in _TOO_LARGE):
            raise _TooLarge(f"{self.name} refuses even one point ({cause}). Narrow the query with --match.")
        if reply.status_code in (401, 403):
            raise WattshareError(f"{self.name} refused access ({cause}). Put a token in {TOKEN_VARIABLE}.")
        if reply.is_redirect:
            raise WattshareError(f"{self.name} redirects elsewhere. Give the final address as --url.")
        if reply.status_code not in _PASSING:
            raise WattshareError(f"{self.name} answered {cause}")
        return cause
