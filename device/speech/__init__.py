"""Everything that the scanner says, as text. No sound is made here.

`product` and `medicine` word the answer to a scan; start at `product/answers.py`. `prompts` has
the scanner's own sentences, `normaliser` rewrites numbers for eSpeak, and `text` has the shared
helpers. docs/languages.md tells how to add a sentence to `translations`.
"""
