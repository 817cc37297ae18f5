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
        if info.get('warning'):
            self.report_warning(info['warning'])
        if 'error' in info:
            raise ExtractorError(info['error'], expected=True)
        if 'tabs' in info:
            names = {'extractor': self.IE_NAME, 'extractor_key': self.ie_key()}
            info['entries'] = [{**self._describe(site, tab), **names} for tab in info.pop('tabs')]
        elif 'pages' in info:
            info['entries'] = self._entries(site, info.pop('pages'))
        if 'comment_pages' in info:
            info['__post_extractor'] = self.extract_comments(site, info.pop('comment_pages'), info.pop('heeds_limit', True))
        return info

    # As in YouTube's extractor, the first of the numbers in max_comments ends the paging.
    def _get_comments(self, site, path, heeds_limit):
        most = int(self._configuration_arg('max_comments', ie_key='youtube')[0]) if heeds_limit else None
        order = self._configuration_arg('comment_sort', ['new'], ie_key='youtube')[0]
        return itertools.islice(self._comments(site, f'{path}?sort={order}&'), most)

    def _comments(self, site, path):
        if self._download_json(f'{site}/json/{path}', path).get('disabled'):
            raise self.CommentsDisabled
        yield from self._entries(site, path)

    # Page by page as they are needed, like YouTube's.
    def _entries(self, site, path):
        for number in itertools.count():
            page = self._download_json(f'{site}/json/{path}page={number}', path)
            if 'incomplete' in page:
                # The first form fails only if it is told to, and is otherwise silent. The second only warns.
                if page['incomplete'] == 'youtube' and self._configuration_arg('raise_incomplete_data', ie_key='youtube'):
                    raise ExtractorError('Incomplete data received', expected=True)
                if page['incomplete'] != 'youtube':
                    self.report_warning('Incomplete data received. Giving up after 3 retries')
                return
            yield from page['entries']
            if page['last']:
                return
