// Generated documents, the same in every run, for what needs a size that no real file has.
const words =
  'order parcel invoice north harbour café update review signal garden market travel season report'.split(' ')
const pick = (seed) => words[(Math.imul(seed + 1, 2654435761) >>> 8) % words.length]
const phrase = (seed, count) => Array.from({ length: count }, (_, index) => pick(seed * 31 + index * 7)).join(' ')
const day = (seed) => new Date(Date.UTC(2024, 0, 1) + seed * 5_431_000)

function fill(size, head, item, tail) {
  const parts = [head]
  for (let index = 0, total = head.length + tail.length; total < size; index++) {
    parts.push(item(index))
    total += parts.at(-1).length
  }
  return parts.join('') + tail
}

export const rss = (size) =>
  fill(
    size,
    `<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xmlns:dc="http://purl.org/dc/elements/1.1/">
  <channel>
    <title>Harbour news</title>
    <link>https://news.example/</link>
`,
    (index) => `    <item>
      <title>${phrase(index, 4)} &amp; ${phrase(index + 1, 2)}</title>
      <link>https://news.example/articles/${index}?from=feed</link>
      <guid isPermaLink="false">${100000 + index}</guid>
      <pubDate>${day(index).toUTCString()}</pubDate>
      <dc:creator>Desk ${index % 7}</dc:creator>
      <description><![CDATA[<p>${phrase(index, 30)}</p>]]></description>
    </item>
`,
    '  </channel>\n</rss>\n',
  )

export const listingHead =
  '<?xml version="1.0" encoding="UTF-8"?>\n<ListBucketResult xmlns="http://s3.amazonaws.com/doc/2006-03-01/"><Name>photos</Name><IsTruncated>false</IsTruncated>'
export const listingItem = (index) =>
  `<Contents><Key>${pick(index)}/${index}.jpg</Key><LastModified>${day(index % 100_000).toISOString()}</LastModified>` +
  `<ETag>&quot;${(Math.imul(index + 7, 2246822519) >>> 0).toString(16).padStart(8, '0').repeat(4)}&quot;</ETag>` +
  `<Size>${(index * 7919) % 900000}</Size><StorageClass>STANDARD</StorageClass></Contents>`
export const listingTail = '</ListBucketResult>'
export const listing = (size) => fill(size, listingHead, listingItem, listingTail)
/** About 64 KB of whole items, to repeat. */
export const listingBlock = () => Buffer.from(fill(64_000, '', listingItem, ''))

const tradeParty = (role, seed) => `<ram:${role}TradeParty>
        <ram:Name>${phrase(seed, 3)}</ram:Name>
        <ram:PostalTradeAddress>
          <ram:PostcodeCode>${80000 + seed}</ram:PostcodeCode>
          <ram:CityName>${pick(seed)}</ram:CityName>
          <ram:CountryID>DE</ram:CountryID>
        </ram:PostalTradeAddress>
        <ram:SpecifiedTaxRegistration><ram:ID schemeID="VA">DE00000000${seed}</ram:ID></ram:SpecifiedTaxRegistration>
      </ram:${role}TradeParty>`
const tradeTax = `<ram:ApplicableTradeTax>
          <ram:TypeCode>VAT</ram:TypeCode>
          <ram:CategoryCode>S</ram:CategoryCode>
          <ram:RateApplicablePercent>19.00</ram:RateApplicablePercent>
        </ram:ApplicableTradeTax>`
const uncefact = 'urn:un:unece:uncefact:data:standard'

/** In the Factur-X profile EN 16931. Its sums are not meant to add up. */
export const invoice = (size) =>
  fill(
    size,
    `<?xml version="1.0" encoding="UTF-8"?>
<rsm:CrossIndustryInvoice xmlns:rsm="${uncefact}:CrossIndustryInvoice:100" xmlns:udt="${uncefact}:UnqualifiedDataType:100"
    xmlns:ram="${uncefact}:ReusableAggregateBusinessInformationEntity:100">
  <rsm:ExchangedDocumentContext>
    <ram:GuidelineSpecifiedDocumentContextParameter><ram:ID>urn:cen.eu:en16931:2017</ram:ID></ram:GuidelineSpecifiedDocumentContextParameter>
  </rsm:ExchangedDocumentContext>
  <rsm:ExchangedDocument>
    <ram:ID>471102</ram:ID>
    <ram:TypeCode>380</ram:TypeCode>
    <ram:IssueDateTime><udt:DateTimeString format="102">20240325</udt:DateTimeString></ram:IssueDateTime>
  </rsm:ExchangedDocument>
  <rsm:SupplyChainTradeTransaction>
`,
    (index) => `    <ram:IncludedSupplyChainTradeLineItem>
      <ram:AssociatedDocumentLineDocument><ram:LineID>${index + 1}</ram:LineID></ram:AssociatedDocumentLineDocument>
      <ram:SpecifiedTradeProduct><ram:Name>${phrase(index, 3)}</ram:Name></ram:SpecifiedTradeProduct>
      <ram:SpecifiedLineTradeAgreement>
        <ram:NetPriceProductTradePrice><ram:ChargeAmount>${index % 90}.90</ram:ChargeAmount></ram:NetPriceProductTradePrice>
      </ram:SpecifiedLineTradeAgreement>
      <ram:SpecifiedLineTradeDelivery><ram:BilledQuantity unitCode="H87">20.0000</ram:BilledQuantity></ram:SpecifiedLineTradeDelivery>
      <ram:SpecifiedLineTradeSettlement>
        ${tradeTax}
        <ram:SpecifiedTradeSettlementLineMonetarySummation>
          <ram:LineTotalAmount>198.00</ram:LineTotalAmount>
        </ram:SpecifiedTradeSettlementLineMonetarySummation>
      </ram:SpecifiedLineTradeSettlement>
    </ram:IncludedSupplyChainTradeLineItem>
`,
    `    <ram:ApplicableHeaderTradeAgreement>
      ${tradeParty('Seller', 1)}
      ${tradeParty('Buyer', 2)}
    </ram:ApplicableHeaderTradeAgreement>
    <ram:ApplicableHeaderTradeDelivery/>
    <ram:ApplicableHeaderTradeSettlement>
      <ram:InvoiceCurrencyCode>EUR</ram:InvoiceCurrencyCode>
        ${tradeTax}
      <ram:SpecifiedTradeSettlementHeaderMonetarySummation>
        <ram:LineTotalAmount>473.00</ram:LineTotalAmount>
        <ram:TaxBasisTotalAmount>473.00</ram:TaxBasisTotalAmount>
        <ram:TaxTotalAmount currencyID="EUR">56.87</ram:TaxTotalAmount>
        <ram:GrandTotalAmount>529.87</ram:GrandTotalAmount>
        <ram:DuePayableAmount>529.87</ram:DuePayableAmount>
      </ram:SpecifiedTradeSettlementHeaderMonetarySummation>
    </ram:ApplicableHeaderTradeSettlement>
  </rsm:SupplyChainTradeTransaction>
</rsm:CrossIndustryInvoice>
`,
  )
