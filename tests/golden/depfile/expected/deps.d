all.txt side.txt: \
  data.json \
  config.js \
  helper.js \
  template.txt \
  my\ \#1\ $$part.txt

data.json:

config.js:

helper.js:

template.txt:

my\ \#1\ $$part.txt:
