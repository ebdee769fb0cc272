<?xml version="1.0" encoding="UTF-8"?>
<catalog xmlns:dc="http://purl.org/dc/elements/1.1/">
  <book id="00730">
    <title>Tides &amp; Harbours</title>
    <dc:date>2021-03-04</dc:date>
    <price currency="EUR">24.50</price>
  </book>
  <book id="0E41">
    <title>Café Gardening</title>
    <dc:date>2023-11-20</dc:date>
    <price currency="EUR">18</price>
  </book>
</catalog>
