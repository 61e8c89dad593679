// Shows openapi.yaml in Swagger UI. With no validator, it asks nothing of any other host.

Reflect.get(window, "SwaggerUIBundle")({ url: "/openapi.yaml", dom_id: "#reference", deepLinking: true, validatorUrl: null });
