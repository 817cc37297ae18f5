"""Lets the real yt-dlp read the tests' site, which says in JSON what an extractor would find in its pages."""

import itertools

from yt_dlp.extractor.common import InfoExtractor
from yt_dlp.utils import ExtractorError


class LoopbackIE(InfoExtractor):
    IE_NAME = 'youtube:loopback'
    _VALID_URL = r'(?P<site>http://(?:[^/@]+@)?127\.0\.0\.1:\d+)/(?P<id>(?:watch|channel|playlist)\b.*)'

    def _real_extract(self, url):
        site, path = self._match_valid_url(url).group('site', 'id')
        return self._describe(site, path)

    def _describe(self, site, path):
        info = self._download_json(f'{site}/json/{path}', path)
        if 'error' in info:
            raise ExtractorError(info['error'], expected=True)
        if 'tabs' in info:
            names = {'extractor': self.IE_NAME, 'extractor_key': self.ie_key()}
            info['entries'] = [{**self._describe(site, tab), **names} for tab in info.pop('tabs')]
        elif 'pages' in info:
            info['entries'] = self._entries(site, info.pop('pages'))
        return info

    # Page by page as they are needed, like YouTube's.
    def _entries(self, site, path):
        for number in itertools.count():
            page = self._download_json(f'{site}/json/{path}page={number}', path)
            yield from page['entries']
            if page['last']:
                return
