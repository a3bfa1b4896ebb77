from biip.gs1_application_identifiers import GS1ApplicationIdentifier

from device.pipeline.payloads.elements import identifier_of, identifiers


def test_the_table_is_read_as_biip_itself_reads_it():
    assert len(identifiers()) > 500
    for each in identifiers():
        theirs = GS1ApplicationIdentifier.extract(each.ai + "123")
        assert identifier_of(each.ai + "123") == each
        assert (each.ai, each.pattern) == (theirs.ai, theirs.pattern)
    assert identifier_of("89") is None
