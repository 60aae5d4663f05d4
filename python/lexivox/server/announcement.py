"""Tells the local network of the Wyoming service, by zeroconf."""

import ipaddress
import socket
from collections.abc import AsyncIterator, Iterable
from contextlib import asynccontextmanager

import ifaddr
from zeroconf import BadTypeInNameException
from zeroconf.asyncio import AsyncServiceInfo, AsyncZeroconf

from .. import Error
from .service import log

_KIND = "_wyoming._tcp.local."


def _addresses(hosts: Iterable[str]) -> list[str]:
    """For a socket on all addresses, those that other machines can reach."""
    own = [ipaddress.ip_address(host) for host in hosts]
    if not any(address.is_unspecified for address in own):
        return list(map(str, own))
    found = [ip.ip for adapter in ifaddr.get_adapters() for ip in adapter.ips]
    versions = {address.version for address in own}
    every = (ipaddress.ip_address(ip if isinstance(ip, str) else ip[0]) for ip in found)
    usable = [ip for ip in every if ip.version in versions and not ip.is_link_local]
    return list(map(str, [ip for ip in usable if not ip.is_loopback] or usable))


@asynccontextmanager
async def announced(name: str, sockets: Iterable[socket.socket]) -> AsyncIterator[None]:
    places = [each.getsockname() for each in sockets]
    addresses = _addresses(place[0] for place in places)
    if all(ipaddress.ip_address(each).is_loopback for each in addresses):
        log.warning("no other machine can reach what --zeroconf announces")
    try:
        info = AsyncServiceInfo(
            _KIND,
            f"{name}.{_KIND}",
            port=places[0][1],
            parsed_addresses=addresses,
            server=f"lexivox-{socket.gethostname().partition('.')[0][:50]}.local.",
        )
        async with AsyncZeroconf(interfaces=addresses) as network:
            await network.async_register_service(info, allow_name_change=True)
            yield
    except BadTypeInNameException:
        raise Error(f"{name!r} is no name for --zeroconf; give a shorter one") from None
