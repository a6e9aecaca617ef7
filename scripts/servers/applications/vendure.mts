// Vendure's shop API, which refuses pages of more than 100. It has 250 products, of which two have 230 variants.
import {
  bootstrap,
  DefaultLogger,
  FastImporterService,
  LanguageCode,
  LogLevel,
  Populator,
  RequestContextService,
  TaxCategoryService,
} from "@vendure/core";

process.env.VENDURE_DISABLE_TELEMETRY = "true";

type Application = Awaited<ReturnType<typeof bootstrap>>;

const languageCode = LanguageCode.en;

async function fillCatalogue(app: Application): Promise<void> {
  await app.get(Populator).populateInitialData({
    defaultLanguage: languageCode,
    defaultZone: "Europe",
    countries: [{ code: "GB", name: "United Kingdom", zone: "Europe" }],
    taxRates: [{ name: "Standard", percentage: 20 }],
    shippingMethods: [],
    paymentMethods: [],
    collections: [],
  });
  const context = await app.get(RequestContextService).create({ apiType: "admin" });
  const [taxCategory] = (await app.get(TaxCategoryService).findAll(context)).items;
  const importer = app.get(FastImporterService);
  await importer.initialize();
  for (let product = 0; product < 250; product++) {
    const name = `Product ${product}`;
    const productId = await importer.createProduct({
      translations: [{ languageCode, name, slug: `product-${product}`, description: `About ${name}` }],
    });
    const variants = product % 100 === 50 ? 230 : product % 3;
    for (let variant = 0; variant < variants; variant++)
      await importer.createProductVariant({
        productId,
        sku: `${product}-${variant}`,
        price: 100 + 5 * variant,
        taxCategoryId: taxCategory.id,
        translations: [{ languageCode, name: `${name}, size ${variant}` }],
      });
  }
}

await bootstrap(
  {
    apiOptions: { hostname: "127.0.0.1", port: Number(process.env.PORT), shopApiPath: "graphql" },
    authOptions: { tokenMethod: "bearer" },
    dbConnectionOptions: { type: "postgres", schema: "vendure", synchronize: true },
    paymentOptions: { paymentMethodHandlers: [] },
    logger: new DefaultLogger({ level: LogLevel.Error }),
  },
  // The catalogue is filled before the port opens, so that a server that listens is ready.
  { onBeforeAppListen: async (app) => fillCatalogue(await app.init()) },
);
