"""Prints seeded XML documents, each with the tree that ElementTree reads."""
import json
import random
import xml.etree.ElementTree as ET

rng = random.Random(26)
ENTITIES = """<!ENTITY deg "&#176;C"><!ENTITY less "&#38;#60;"><!ENTITY and '&#38;amp;'>
<!ENTITY lines "a&#10;b
c&#38;#10;"><!ENTITY both "&deg; &later;"><!ENTITY later "]>"><!ENTITY deg "again">"""
DECLARATIONS = [
    '<!ATTLIST a size CDATA "32" id ID #IMPLIED>',
    "<!ATTLIST a size CDATA '8' kind (x | y) 'x'>",
    '<!ATTLIST b kind NMTOKENS " p  q " note CDATA #FIXED "&both;\t&#9;&lt; >">',
    '<!ATTLIST c id CDATA #REQUIRED size NOTATION (n|m) "n">',
    '<!-- <!ATTLIST c old CDATA "1"> -->',
    '<?tool <!ATTLIST c old CDATA "2"> ?>',
    "<!ELEMENT a (#PCDATA | b)*>",
    "<!ENTITY unused \"<!ATTLIST c old CDATA '3'>\">",
]
TEXTS = ["x", " ", "\n  ", "\r\n", "é", "&lt;", "&#x41;", "&#10;", "&deg;", "&less;", "&and;",
         "&lines;", "&both;"]
MARKUP = ["<!-- c -->", "<?p i?>", "<![CDATA[ <&> ]]>", "<![CDATA[]]>"]


def element(depth):
    name = rng.choice("abc")
    keys = rng.sample(["size", "kind", "id"], rng.randrange(3))
    attributes = "".join(f' {key}="{"".join(rng.choices(TEXTS, k=3))}"' for key in keys)
    content = "".join(
        element(depth + 1) if depth < 3 and rng.random() < 0.4 else rng.choice(TEXTS + MARKUP)
        for _ in range(rng.randrange(6)))
    return f"<{name}{attributes}>{content}</{name}>"


def tree(node):
    children = [node.text] + [part for child in node for part in (tree(child), child.tail)]
    return {"name": node.tag, "attributes": node.attrib, "children": [c for c in children if c]}


texts = [f"<!DOCTYPE a [{ENTITIES}{' '.join(rng.sample(DECLARATIONS, 4))}]>\n{element(0)}\n"
         for _ in range(200)]
print(json.dumps([[text, tree(ET.fromstring(text))] for text in texts]))
