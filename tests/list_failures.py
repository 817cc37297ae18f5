"""Prints each failed test of xUnit's result files, with the beginning of its message and of its stack."""
import sys
from xml.etree import ElementTree

MESSAGE_LINES = 30
STACK_LINES = 4
LINE_LENGTH = 300


def print_first_lines(text, count):
    for line in text.splitlines()[:count]:
        print(f"  {line[:LINE_LENGTH]}")


for path in sys.argv[1:]:
    for test in ElementTree.parse(path).iterfind(".//test[@result='Fail']"):
        print(f"FAILED: {test.get('name')[:LINE_LENGTH]}")
        print_first_lines(test.findtext("failure/message", ""), MESSAGE_LINES)
        print_first_lines(test.findtext("failure/stack-trace", ""), STACK_LINES)
