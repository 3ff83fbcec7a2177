Resources:
  Bucket:
    Name: !Sub ${Stage}-site
    Tags: [old, public]
    Days: 7
