// What the context of schema.org 30 says (https://schema.org, CC BY-SA 3.0).
import { TERMS } from './json-ld-schema-org-terms.ts';

const OMG = 'https://www.omg.org/spec/';
const FIBO = 'https://spec.edmcouncil.org/fibo/ontology/';

const PREFIXES = {
  bibo: 'http://purl.org/ontology/bibo/',
  brick: 'https://brickschema.org/schema/Brick#',
  csvw: 'http://www.w3.org/ns/csvw#',
  dc: 'http://purl.org/dc/elements/1.1/',
  dcam: 'http://purl.org/dc/dcam/',
  dcat: 'http://www.w3.org/ns/dcat#',
  dcmitype: 'http://purl.org/dc/dcmitype/',
  dct: 'http://purl.org/dc/terms/',
  dcterms: 'http://purl.org/dc/terms/',
  dctype: 'http://purl.org/dc/dcmitype/',
  doap: 'http://usefulinc.com/ns/doap#',
  eli: 'http://data.europa.eu/eli/ontology#',
  foaf: 'http://xmlns.com/foaf/0.1/',
  'gleif-L1': 'https://www.gleif.org/ontology/L1/',
  gs1: 'https://ref.gs1.org/voc/',
  hydra: 'http://www.w3.org/ns/hydra/core#',
  lrmoo: 'http://iflastandards.info/ns/lrm/lrmoo/',
  mo: 'http://purl.org/ontology/mo/',
  odrl: 'http://www.w3.org/ns/odrl/2/',
  og: 'http://ogp.me/ns#',
  org: 'http://www.w3.org/ns/org#',
  owl: 'http://www.w3.org/2002/07/owl#',
  prof: 'http://www.w3.org/ns/dx/prof/',
  prov: 'http://www.w3.org/ns/prov#',
  qb: 'http://purl.org/linked-data/cube#',
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  sarif: 'http://sarif.info/',
  schema: 'http://schema.org/',
  sh: 'http://www.w3.org/ns/shacl#',
  skos: 'http://www.w3.org/2004/02/skos/core#',
  snomed: 'http://purl.bioontology.org/ontology/SNOMEDCT/',
  sosa: 'http://www.w3.org/ns/sosa/',
  ssn: 'http://www.w3.org/ns/ssn/',
  time: 'http://www.w3.org/2006/time#',
  unece: 'http://unece.org/vocab#',
  vann: 'http://purl.org/vocab/vann/',
  vcard: 'http://www.w3.org/2006/vcard/ns#',
  void: 'http://rdfs.org/ns/void#',
  xml: 'http://www.w3.org/XML/1998/namespace',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
  'cmns-cls': `${OMG}Commons/Classifiers/`,
  'cmns-col': `${OMG}Commons/Collections/`,
  'cmns-dt': `${OMG}Commons/DatesAndTimes/`,
  'cmns-ge': `${OMG}Commons/GeopoliticalEntities/`,
  'cmns-id': `${OMG}Commons/Identifiers/`,
  'cmns-loc': `${OMG}Commons/Locations/`,
  'cmns-q': `${OMG}Commons/Quantities/`,
  'cmns-txt': `${OMG}Commons/Text/`,
  'lcc-3166-1': `${OMG}LCC/Countries/ISO3166-1-CountryCodes/`,
  'lcc-4217': `${OMG}LCC/Countries/ISO4217-CurrencyCodes/`,
  'lcc-lr': `${OMG}LCC/Languages/LanguageRepresentation/`,
  'lcc-cr': `${OMG}LCC/Countries/CountryRepresentation/`,
  'fibo-be-corp-corp': `${FIBO}BE/Corporations/Corporations/`,
  'fibo-be-ge-ge': `${FIBO}BE/GovernmentEntities/GovernmentEntities/`,
  'fibo-be-le-cb': `${FIBO}BE/LegalEntities/CorporateBodies/`,
  'fibo-be-le-lp': `${FIBO}BE/LegalEntities/LegalPersons/`,
  'fibo-be-nfp-nfp': `${FIBO}BE/NotForProfitOrganizations/NotForProfitOrganizations/`,
  'fibo-be-oac-cctl': `${FIBO}BE/OwnershipAndControl/CorporateControl/`,
  'fibo-fbc-dae-dbt': `${FIBO}FBC/DebtAndEquities/Debt/`,
  'fibo-fbc-pas-fpas': `${FIBO}FBC/ProductsAndServices/FinancialProductsAndServices/`,
  'fibo-fnd-acc-cur': `${FIBO}FND/Accounting/CurrencyAmount/`,
  'fibo-fnd-agr-ctr': `${FIBO}FND/Agreements/Contracts/`,
  'fibo-fnd-arr-doc': `${FIBO}FND/Arrangements/Documents/`,
  'fibo-fnd-arr-lif': `${FIBO}FND/Arrangements/Lifecycles/`,
  'fibo-fnd-dt-oc': `${FIBO}FND/DatesAndTimes/Occurrences/`,
  'fibo-fnd-org-org': `${FIBO}FND/Organizations/Organizations/`,
  'fibo-fnd-pas-pas': `${FIBO}FND/ProductsAndServices/ProductsAndServices/`,
  'fibo-fnd-plc-adr': `${FIBO}FND/Places/Addresses/`,
  'fibo-fnd-plc-fac': `${FIBO}FND/Places/Facilities/`,
  'fibo-fnd-plc-loc': `${FIBO}FND/Places/Locations/`,
  'fibo-fnd-pty-pty': `${FIBO}FND/Parties/Parties/`,
  'fibo-fnd-rel-rel': `${FIBO}FND/Relations/Relations/`,
  'fibo-pay-ps-ps': `${FIBO}PAY/PaymentServices/PaymentServices/`,
};

const words = (text: string): string[] => text.trim().split(/\s+/);

const LINKS = words(`
acquireLicensePage actionableFeedbackPolicy afterMedia archivedAt associatedDisease beforeMedia benefitsSummaryUrl
codeRepository colleague colorSwatch constraintProperty contentUrl correctionsPolicy discussionUrl
diseasePreventionInfo diseaseSpreadStatistics diversityPolicy diversityStaffingReport documentation downloadUrl
duringMedia embedUrl ethicsPolicy gameLocation gettingTestedInfo hasDigitalProductPassport
hasGS1DigitalLink hasMap hasMolecularFunction
healthPlanMarketingUrl image inCodeSet inDefinedTermSet installUrl isBasedOn isBasedOnUrl
isInvolvedInBiologicalProcess isLocatedInSubcellularLocation isPartOf labelDetails layoutImage license logo
mainEntityOfPage map maps masthead merchantReturnLink missionCoveragePrioritiesPolicy newsUpdatesAndGuidelines
noBylinesPolicy originalMediaLink paymentUrl prescribingInfo productReturnLink publicTransportClosuresInfo
publishingPrinciples quarantineGuidelines relatedLink replyToUrl sameAs schoolClosuresInfo screenshot sdLicense season
serviceUrl shippingSettingsLink significantLink significantLinks speakable target targetUrl thumbnailUrl
tourBookingPage trackingUrl travelBans unnamedSourcesPolicy url usageInfo verificationFactCheckingPolicy webFeed
`);

const DATES = words(`
applicationStartDate auditDate availabilityEnds availabilityStarts birthDate commentTime dateCreated dateDeleted
dateIssued dateModified datePosted datePublished dateRead dateVehicleFirstRegistered deathDate dissolutionDate endDate
exceptDate expectedArrivalFrom expectedArrivalUntil expires foundingDate guidelineDate lastReviewed legislationDate
legislationDateOfApplicability legislationDateVersion merchantReturnDays modelDate observationDate orderDate
paymentDueDate previousStartDate priceValidUntil productionDate purchaseDate releaseDate scheduledPaymentDate
scheduledTime sdDatePublished startDate uploadDate validFrom validThrough validUntil vehicleModelDate
`);

/**
 * "@vocab" does not replace the terms, since another context may set its own. Defining all of them would take longer
 * than reading most documents, so those that `isUsed` denies are left out.
 */
export function schemaOrgContext(isUsed: (term: string) => boolean): object {
  const define = (terms: readonly string[], coercion?: object): object =>
    Object.fromEntries(terms.filter(isUsed).map((term) => [term, { '@id': PREFIXES.schema + term, ...coercion }]));
  return {
    ...PREFIXES,
    '@vocab': PREFIXES.schema,
    type: '@type',
    id: '@id',
    HTML: { '@id': 'rdf:HTML' },
    ...define(words(TERMS)),
    ...define(LINKS, { '@type': '@id' }),
    ...define(DATES, { '@type': `${PREFIXES.schema}Date` }),
  };
}
